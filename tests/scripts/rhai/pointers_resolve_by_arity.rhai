fn area(s) { s * s }
fn area(w, h) { w * h }
fn abs(a, b) { "mine" }
let p = area;
let q = abs;
print([p.call(2), p.call(2, 3), p.curry(4).call(5), Fn("abs").call(-1), q.call(1, 2)]);
print([[1, -2].map("abs"), [3].map(area)]);
