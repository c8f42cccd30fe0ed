// Not expressible: no RESUME
try {
    throw "boom";
    print("resumed");
} catch {
    resume 0;
}
