try {
    throw "boom";
} catch (e) {
    print(`caught ${type_of(e)} ${e}`);
}
