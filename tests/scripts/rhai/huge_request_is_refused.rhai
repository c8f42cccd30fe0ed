print("before");
try { let a = []; a.pad(1000000000000, 0); } catch { print("caught"); }
