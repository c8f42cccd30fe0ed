// Shortest digits, signed zeros and NaN, which each target has in its own way.
let samples = [
    0.1, 0.1 + 0.2, 2.0 / 3.0, 1e21, 1e-7, 123456789.123456789, -0.0, 5e-324,
    1.7976931348623157e308, 100.0, -2.5, 9.999999999999999e22,
];
for x in samples {
    print(`${x} ${x.floor()} ${-x} ${x < 0.0} ${x % 0.75}`);
}
for x in [0.0, 2.0, 3.0, 0.01, 12345.678, 1e-9, -1.0] {
    print(`${x.sqrt()} ${1.0 / x}`);
}
let nan = 0.0 / 0.0;
print(`${nan < 1.0} ${nan > 1.0} ${nan == nan}`);
