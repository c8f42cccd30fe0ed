il 0.1
extern @rt_println_i32(i32) -> void
func @main() -> void {
entry:
  %above = ucmp_gt -1, 1
  call @rt_println_i32(%above)
  %half = udiv.chk0 -2, 0x4000000000000000
  call @rt_println_i32(%half)
  %top = lshr -1, 124
  call @rt_println_i32(%top)
  %octal:i16 = cast.ui_narrow.chk 0177777
  call @rt_println_i32(%octal)
  ret
}
