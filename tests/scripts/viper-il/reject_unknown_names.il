il 0.1
global const str @greeting = "hello"
func @main() -> void {
entry:
  %count = iadd.ovf 1, 2
  %a = iadd.ovf %cuont, 1
  %b = const_str @greetin
  %c = iadd.ofv 1, 2
  %d:i8 = iadd.ovf 1, 2
  call @rt_print_str("x")
  br ^exot
exit:
  ret
}
