il 0.1
func @steal(ResumeTok %tok) -> void {
entry:
  resume.next %tok
}
func @main() -> void {
entry:
  eh.push ^caught
  trap
handler ^caught(%err:Error, %tok:ResumeTok):
  call @steal(%tok)
  ret
}
