try {
    let items = [1];
    items[9];
} catch (e) {
    print(`line ${e.line}, position ${e.position}`);
}
