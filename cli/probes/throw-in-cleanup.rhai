// Not expressible: no FINALLY
try {
    throw "first";
} finally {
    throw "second";
}
