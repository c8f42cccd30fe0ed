let stock = #{ bolts: 4 };
try {
    print("gives " + to_debug(stock["nuts"]));
} catch (e) {
    print(`caught ${e.error}`);
}
