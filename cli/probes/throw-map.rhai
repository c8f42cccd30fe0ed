try {
    throw #{ code: 7 };
} catch (e) {
    print(`caught ${type_of(e)} ${e}`);
}
