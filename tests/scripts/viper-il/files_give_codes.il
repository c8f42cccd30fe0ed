il 0.1
extern @rt_open_err_vstr(str, i32, i32) -> i32
extern @rt_println_ch_err(i32, str) -> i32
extern @rt_close_err(i32) -> i32
extern @rt_open_input(str) -> i32
extern @rt_line_input_ch_err(i32, ptr) -> i32
extern @rt_print_str(str) -> void
extern @rt_println_i32(i32) -> void
func @main() -> void {
entry:
  %missing = call @rt_open_err_vstr("note.txt", 0, 1)
  call @rt_println_i32(%missing)
  call @rt_open_err_vstr("note.txt", 1, 1)
  call @rt_println_ch_err(1, "channel ")
  %channel = call @rt_open_input("note.txt")
  %slot = alloca 8
  call @rt_line_input_ch_err(%channel, %slot)
  %line = load str, %slot
  call @rt_print_str(%line)
  call @rt_println_i32(%channel)
  %end = call @rt_line_input_ch_err(%channel, %slot)
  call @rt_println_i32(%end)
  %closed = call @rt_close_err(9)
  call @rt_println_i32(%closed)
  ret
}
