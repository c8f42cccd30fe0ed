il 0.1
extern @rt_println_i32(i32) -> void
func @dangling() -> ptr {
entry:
  %own = alloca 8
  ret %own
}
func @main() -> void {
entry:
  eh.push ^show
  %first = alloca 8
  %second = alloca 8
  %null = load i64, null
  %edge = gep %first, 1
  store i64, %edge, 1
  %before = gep %first, -1
  store i1, %before, 1
  %far = gep %first, 0x100000000
  store i64, %far, 1
  %gone = call @dangling()
  store i64, %gone, 1
  store i64, %second, 140737488355328
  %forged = load ptr, %second
  %stolen = load i64, %forged
  %text = load str, %second
  %token = load ResumeTok, %second
  %negative = alloca -1
  ret
handler ^show(%err:Error, %tok:ResumeTok):
  %ip = err.get_ip %err
  call @rt_println_i32(%ip)
  resume.next %tok
}
