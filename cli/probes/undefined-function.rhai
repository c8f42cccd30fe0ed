try {
    print("gives " + to_debug(unknown()));
} catch (e) {
    print(`caught ${e.error}`);
}
