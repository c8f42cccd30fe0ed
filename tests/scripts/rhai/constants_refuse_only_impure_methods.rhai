const TEXT = "a b";
const MAP = #{ k: 1 };
const LIST = [1];
fn sneak() { global::LIST.push(2); }
print([TEXT.split(" "), TEXT.get(0), MAP.get("k"), LIST.map(|x| x + 1)]);
try { LIST.get(0); } catch (e) { print(e.message); }
try { sneak(); } catch (e) { print(e.message); }
