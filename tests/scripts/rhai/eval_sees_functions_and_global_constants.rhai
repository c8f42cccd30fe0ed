const BASE = 10;
fn add(x) { x + global::BASE }
fn len(x) { "mine" }
fn bump() { this += 1; }
print(eval("let n = add(1); n.bump(); [n, len([]), global::BASE, add.call(2)]"));
