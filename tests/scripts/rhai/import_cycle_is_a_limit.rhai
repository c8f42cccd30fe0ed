try { import "ping"; } catch { print("caught"); }
