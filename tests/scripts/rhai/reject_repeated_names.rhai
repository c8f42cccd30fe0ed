fn f(a, a) { }
fn g() { }
fn g() { }
let m = #{ k: 1, k: 2 };
for (i, i) in 0..1 { }
