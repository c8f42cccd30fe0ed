il 0.1
func @main() -> void {
entry:
  eh.push ^swapped
  eh.entry
  resume.same 1
swapped(%tok:ResumeTok, %err:Error):
  ret
  ret
}
