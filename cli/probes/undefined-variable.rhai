try {
    print("gives " + to_debug(unknown + 1));
} catch (e) {
    print(`caught ${e.error}`);
}
