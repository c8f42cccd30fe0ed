let nothing = ();
try {
    print("gives " + to_debug(nothing.size));
} catch (e) {
    print(`caught ${e.error}`);
}
