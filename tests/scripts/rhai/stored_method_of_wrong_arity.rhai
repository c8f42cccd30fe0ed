fn twice(x) { x * 2 }
let m = #{ twice: twice, size: 3 };
try { m.twice(1, "a"); } catch (e) { print(e.message); }
try { m.size(); } catch (e) { print(e.message); }
print(m.twice(4));
