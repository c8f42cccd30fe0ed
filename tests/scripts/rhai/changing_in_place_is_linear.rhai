// A copy is charged for in steps, so copying at each change would pass the limit.
let text = "";
let items = [];
for i in 0..30000 {
    text = `${text}0123456789012345678901234567890123456789`;
    items = items + [i];
}
for i in 0..30000 { text[i] = 'x'; }
print(`${text.len} ${items.len} ${text.sub_string(29998, 4)}`);
