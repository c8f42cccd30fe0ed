il 0.1
extern @nowhere() -> void
func @skip() -> void {
entry:
  eh.push ^ignore
  call @nowhere()
  ret
handler ^ignore(%err:Error, %tok:ResumeTok):
  eh.entry
  resume.next %tok
}
func @main() -> i64 {
entry:
  eh.pop
  eh.push ^again
  %made = trap.err 1, "lost"
  trap.err %made
  ret 0
handler ^again(%err:Error, %tok:ResumeTok):
  eh.entry
  resume.same %tok
}
