let f;
f = |n| if n == 0 { "done" } else { call(f, n - 1) };
print(call(f, 3));
try { f.call(3); } catch (e) { print(e.message.contains("Data race detected")); }
