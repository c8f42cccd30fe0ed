il 0.1
extern @rt_len(str) i64
func @main() -> void {
entry:
  %a = 
  call @f(1,
  ret
}
