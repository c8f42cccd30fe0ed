let largest = 9223372036854775807;
try {
    print("gives " + to_debug(largest + 1));
} catch (e) {
    print(`caught ${e.error}`);
}
