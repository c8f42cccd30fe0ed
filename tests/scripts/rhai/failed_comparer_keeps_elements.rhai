let a = [];
for i in 0..50 { a.push(i * 7 % 50); }
let calls = 0;
try { a.sort(|x, y| { calls += 1; if calls == 120 { throw "tired"; } x - y }); } catch (e) { print(e); }
a.sort();
print([a.len, a[0], a[49]]);
