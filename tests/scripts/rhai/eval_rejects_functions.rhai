try { eval("fn f() {}"); } catch { print("caught"); }
