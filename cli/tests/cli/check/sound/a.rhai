fn half(n) { if n % 2 == 1 { throw (); } n / 2 }
let shape = #{ area: || 1 };
if is_def_fn("hook", 0) { hook(); }
try { shape.area(); 4.half; } catch (e) { if e == () { throw; } e.step = 2; throw e; }
try { half(1); } catch (outer) { try { half(3); } catch { throw outer; } }
