let items = [1, 2, 3];
try {
    print("gives " + to_debug(items[9]));
} catch (e) {
    print(`caught ${e.error}`);
}
