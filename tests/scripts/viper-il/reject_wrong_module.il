extern @rt_len(i64) -> i64
func @twice() -> void {
entry:
  ret
}
func @twice() -> void {
entry:
  ret
}
