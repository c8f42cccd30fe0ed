try {
    throw ();
} catch (e) {
    print(`caught ${type_of(e)} ${e}`);
}
