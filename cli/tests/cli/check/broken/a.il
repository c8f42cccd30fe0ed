il 0.1
extern @f( -> void
func @main() -> i64 {
entry:
  %a = = add 1, 2
  %b = add 1, §
  ret 0
}
