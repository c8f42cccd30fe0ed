fn say(x) { print(x); x }
let u;
let m = #{ a: [] };
print([u?.a.b.c, u?.foo(say(1)), m.z?.push(1)]);
u?.a[say(2)] = say(3);
m?.a?.push(4);
print([u, m]);
