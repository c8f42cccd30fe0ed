il 0.1
func @main() -> i64 {
entry:
  eh.push ^pass
  br ^work
work:
  trap.kind Bounds
handler ^pass(%err:Error, %tok:ResumeTok):
  eh.entry
  trap.err %err
}
