fn inner() { throw #{ code: 7 }; }
fn outer() { [1].map(|x| eval("inner()")) }
try { outer(); } catch (e) { print(e); }
