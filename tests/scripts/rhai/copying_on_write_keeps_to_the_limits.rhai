let items = [];
items.pad(1000000, 0);
let copies = [];
for i in 0..20 {
    let copy = items;
    copy[0] = i;
    copies.push(copy);
}
