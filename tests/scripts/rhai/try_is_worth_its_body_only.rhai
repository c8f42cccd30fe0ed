print({ try { 1 } catch { 2 } });
print([{ try { throw 1; } catch { 2 } }]);
