let result = { try { throw "boom"; } catch { 2 } };
print("gives " + to_debug(result));
