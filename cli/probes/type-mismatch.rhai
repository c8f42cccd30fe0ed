let word = "ten";
try {
    print("gives " + to_debug(word - 1));
} catch (e) {
    print(`caught ${e.error}`);
}
