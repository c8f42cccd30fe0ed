let n = 5;
n.tag = 9;
let list = [n];
list.push(n);
list.set_tag(2);
list[0] += 1;
list.push(0);
print([list, list.tag, list[0].tag, list[1].tag, (n + 1).tag, n.abs(), n == 5]);
let yes = true;
yes.tag = 1;
if yes { print(switch n { 5 => "five", _ => "other" }); }
let m = #{ a: 1 };
m.set_tag(3);
m.b = 2;
print([m, m.tag, m.tag()]);
