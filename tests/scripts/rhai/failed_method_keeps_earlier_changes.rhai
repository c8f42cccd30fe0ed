fn fill() { this.push(1); throw "halfway"; }
let box = #{ rows: [[], []] };
try { box.rows[1].fill(); } catch (e) { print(e); }
print(box);
