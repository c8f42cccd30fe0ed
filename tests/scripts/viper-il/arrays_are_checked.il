il 0.1
extern @rt_arr_i32_new(i64) -> ptr
extern @rt_arr_i32_resize(ptr, i64) -> ptr
extern @rt_arr_i32_get(ptr, i64) -> i64
extern @rt_arr_i32_set(ptr, i64, i64) -> void
extern @rt_println_i32(i32) -> void
func @main() -> void {
entry:
  %small = call @rt_arr_i32_new(1)
  call @rt_arr_i32_set(%small, 0, 0x100000005)
  %large = call @rt_arr_i32_resize(%small, 2)
  %kept = call @rt_arr_i32_get(%large, 0)
  call @rt_println_i32(%kept)
  .loc 1 70 1
  %outside = call @rt_arr_i32_get(%large, 2)
  ret
}
