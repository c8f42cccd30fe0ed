il 0.1
extern @rt_abs_i64(i64) -> i64
extern @rt_println_i32(i32) -> void
extern @nowhere() -> void
func @main() -> void {
entry:
  eh.push ^show
  %a = isub.ovf 0, -9223372036854775808
  %b = call @rt_abs_i64(-9223372036854775808)
  call @nowhere()
  trap.from_err i32 10
handler ^show(%err:Error, %tok:ResumeTok):
  %kind = trap.kind
  %code = err.get_code %err
  %tens = imul.ovf %kind, 100
  %both = iadd.ovf %tens, %code
  call @rt_println_i32(%both)
  resume.next %tok
}
