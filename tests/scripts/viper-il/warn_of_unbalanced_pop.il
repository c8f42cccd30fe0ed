il 0.1
func @main() -> void {
entry:
  eh.push ^caught
  eh.pop
  br ^again
again:
  eh.pop
  %none:ResumeTok = const_null
  resume.same %none
handler ^caught(%err:Error, %tok:ResumeTok):
  eh.pop
  ret
}
