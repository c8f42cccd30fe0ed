fn fail() {
    throw "boom";
}

try {
    fail();
} catch {
    throw;
}
