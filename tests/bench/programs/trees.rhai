// Trees of small maps: built, walked and dropped.
fn build(depth, value) {
    if depth == 0 { return #{ value: value }; }
    #{ value: value, left: build(depth - 1, value * 2), right: build(depth - 1, value * 2 + 1) }
}
fn sum(node) {
    if node.left == () { return node.value % 7; }
    node.value % 7 + sum(node.left) + sum(node.right)
}
fn work(depth, rounds) {
    let total = 0;
    for round in 1..=rounds { total += sum(build(depth, round)); }
    total
}
print(`trees=${work(13, 50)}`);
