fn low() { throw "low"; }
fn passes() { try { low(); } catch { throw; } }
fn keeps() { try { low(); } catch { print("kept"); } }
let f = || passes();
keeps();
