// Nested arrays: the edit distance between two lists, over a whole table.
fn distance(a, b) {
    let cost = [];
    for i in 0..=a.len() {
        let row = [];
        for j in 0..=b.len() { row.push(i + j); }
        cost.push(row);
    }
    for i in 0..a.len() {
        for j in 0..b.len() {
            let best = cost[i][j];
            if a[i] != b[j] { best += 1; }
            if cost[i][j + 1] + 1 < best { best = cost[i][j + 1] + 1; }
            if cost[i + 1][j] + 1 < best { best = cost[i + 1][j] + 1; }
            cost[i + 1][j + 1] = best;
        }
    }
    cost[a.len()][b.len()]
}
fn sequence(size, seed) {
    let items = [];
    for i in 0..size {
        seed = (seed * 75 + 74) % 65537;
        items.push(seed % 4);
    }
    items
}
let total = 0;
for round in 1..=20 { total += distance(sequence(300, round), sequence(300, round + 100)); }
print(`grid=${total}`);
