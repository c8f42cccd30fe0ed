try {
    throw 42;
} catch (e) {
    print(`caught ${type_of(e)} ${e}`);
}
