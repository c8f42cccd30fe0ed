try {
    try {
        throw "first";
    } catch (e) {
        e = "changed";
        throw;
    }
} catch (e) {
    print(`outer caught ${e}`);
}
