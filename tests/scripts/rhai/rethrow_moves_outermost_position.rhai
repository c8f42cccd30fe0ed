fn risky() { [][0] }
try {
    try { risky(); }
    catch { throw; }
} catch (e) {
    print([e.line, e.position]);
    print(e.message);
}
