fn half(n) { if n % 2 == 1 { throw "odd" } else { throw; } n / 2 }
try { hlaf(1); half(1, 2); "text".lenn(); } catch (e) { throw e; }
try { half(1); } catch { }
try { 1 } catch { print("never"); }
// rethrow: allow(bare-thorw)
