// Work is charged for in steps, so going through the whole each time would pass the limit.
let text = "é";
for i in 0..19 { text += text; }
let items = [];
items.pad(500000, 1);
let found = 0;
for i in 0..5000 {
    for c in text { found += 1; break; }
    if text.contains("é") && items.contains(1) { found += 1; }
}
let count = 0;
for c in text.sub_string(0, 300) { if c == 'é' { count += 1; } }
print(`${found} ${count}`);
