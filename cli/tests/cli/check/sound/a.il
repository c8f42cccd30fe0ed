il 0.1
extern @rt_print_i64(i64) -> void
func @main() -> i64 {
entry:
  eh.push ^note
  %q = sdiv.chk0 1, 0
  eh.pop
  br ^fail
fail:
  trap
handler ^note(%err:Error, %tok:ResumeTok):
  eh.entry
  %kind = err.get_kind %err
  call @rt_print_i64(%kind)
  resume.next %tok
}
