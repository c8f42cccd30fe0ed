let zero = 0.0;
try {
    print("gives " + to_debug(1.5 / zero));
} catch (e) {
    print(`caught ${e.error}`);
}
