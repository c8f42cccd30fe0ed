// Not expressible: a handler takes everything
try {
    try {
        throw "first";
    } catch ("other") {
        print("inner caught it");
    }
} catch (e) {
    print(`outer caught ${e}`);
}
