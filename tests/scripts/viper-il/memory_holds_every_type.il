il 0.1
extern @rt_print_str(str) -> void
extern @rt_print_f64(f64) -> void
extern @rt_println_i32(i32) -> void
func @main() -> void {
entry:
  %slot = alloca 8
  %link = alloca 8
  store ptr, %link, %slot
  %same = load ptr, %link
  store str, %same, "kept "
  %text = load str, %slot
  call @rt_print_str(%text)
  store f64, %slot, 1.5
  %number = load f64, %slot
  call @rt_print_f64(%number)
  store i32, %slot, 0xFFFFFFFE
  %narrow = load i32, %slot
  call @rt_println_i32(%narrow)
  ret
}
