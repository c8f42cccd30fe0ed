// JSON, written and then read back a character at a time by the script itself.
fn encode(depth, id) {
    let children = "";
    for i in 1..=depth {
        if i > 1 { children += ","; }
        children += encode(depth - 1, id * 3 + i);
    }
    `{"id":${id},"name":"node${id}","children":[${children}]}`
}
fn text() {
    let start = this.at + 1;
    this.at = start;
    while this.source[this.at] != '"' { this.at += 1; }
    this.at += 1;
    this.source.sub_string(start, this.at - 1 - start)
}
fn peek() { this.source[this.at] }
fn value() {
    let first = this.peek();
    if first == '"' { return this.text(); }
    if first == '{' || first == '[' {
        let parts = if first == '{' { #{} } else { [] };
        this.at += 1;
        while this.peek() != '}' && this.peek() != ']' {
            if this.peek() == ',' { this.at += 1; }
            if first == '{' {
                let key = this.text();
                this.at += 1;
                parts[key] = this.value();
            } else {
                parts.push(this.value());
            }
        }
        this.at += 1;
        return parts;
    }
    let number = 0;
    while this.peek() >= '0' && this.peek() <= '9' {
        number = number * 10 + this.peek().to_int() - 48;
        this.at += 1;
    }
    number
}
fn weigh(node) {
    let weight = node.id % 10 + node.name.len();
    for child in node.children { weight += weigh(child); }
    weight
}
let total = 0;
for round in 1..=60 {
    let reader = #{ source: encode(5, round), at: 0 };
    total += weigh(reader.value());
}
print(`json=${total}`);
