il 0.1
extern @rt_println_i32(i32) -> void
func @fails() -> i64 {
entry:
  eh.push ^skip
  trap
other:
  ret 7
handler ^skip(%err:Error, %tok:ResumeTok):
  resume.next %tok
}
func @main() -> void {
entry:
  %result = call @fails()
  call @rt_println_i32(%result)
  ret
}
