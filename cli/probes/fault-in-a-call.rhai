fn share(n) { 12 / n }

try {
    print("gives " + to_debug(share(0)));
} catch (e) {
    print(`caught ${e.error}`);
}
