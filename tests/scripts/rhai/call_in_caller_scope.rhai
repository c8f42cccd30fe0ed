fn inner() { total += step; let mine = 1; }
fn outer() { let step = 5; inner!(); inner!(); }
let total = 1;
outer!();
call!(Fn("outer"));
print([total, is_def_var("mine")]);
try { outer(); } catch (e) { print(e.error); }
