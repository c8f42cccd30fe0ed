try { throw "boom"; } catch (e) {}
try {
    print(`still ${e}`);
} catch (fault) {
    print(`gone: ${fault.error}`);
}
