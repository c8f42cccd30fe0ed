il 0.1
extern @rt_println_i32(i32) -> void
func @main() -> void {
entry:
  br ^turn(1, 2, 0)
turn(%a:i64, %b:i64, %done:i1):
  call @rt_println_i32(%a)
  call @rt_println_i32(%b)
  cbr %done, ^exit, ^turn(%b, %a, true)
exit:
  ret
}
