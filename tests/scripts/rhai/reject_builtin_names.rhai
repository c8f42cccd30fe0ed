let print = 1;
fn eval(x) { }
"a".debug();
