try {
    try {
        throw "first";
    } catch (e) {
        throw "second";
    }
} catch (e) {
    print(`outer caught ${e}`);
}
