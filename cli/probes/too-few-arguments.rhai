fn add(a, b) { a + b }

try {
    print("gives " + to_debug(add(1)));
} catch (e) {
    print(`caught ${e.error}`);
}
