try {
    try {
        throw "first";
    } catch (e) {
        throw;
    }
} catch (e) {
    print(`outer caught ${e}`);
}
