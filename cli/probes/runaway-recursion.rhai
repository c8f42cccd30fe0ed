fn deeper(n) { deeper(n + 1) + 1 }

try {
    print("gives " + to_debug(deeper(0)));
} catch (e) {
    print(`caught ${e.error}`);
}
