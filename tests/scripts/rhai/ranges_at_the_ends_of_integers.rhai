for i in 9223372036854775806..=9223372036854775807 { print(i); }
for i in range(10, 0, -4) { print(i); }
for x in range(0.0, 0.3, 0.1) { print(x); }
try { range(1, 2, 0); } catch (e) { print(e); }
