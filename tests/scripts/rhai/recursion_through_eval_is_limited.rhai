let again = "eval(again)";
try { eval(again); } catch { print("caught"); }
