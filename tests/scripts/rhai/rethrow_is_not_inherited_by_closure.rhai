try { throw "first"; } catch {
    try { call(|| { throw; }); } catch (e) { print(type_of(e)); }
}
