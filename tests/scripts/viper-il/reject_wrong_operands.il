il 0.1
func @main() -> i64 {
entry:
  %a = iadd.ovf 1
  %b = fadd "one", 2
  %c = eh.pop
  iadd.ovf 1, 2
  %d = iadd.ovf 1, 99999999999999999999
  %a = iadd.ovf 1, 2
  br ^exit(1)
exit:
  ret 1.5
}
