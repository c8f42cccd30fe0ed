fn read() { global::N }
try { read(); } catch (e) { print(e.message); }
const N = 1;
print(read());
const N = 2;
{ const N = 3; print(read()); }
