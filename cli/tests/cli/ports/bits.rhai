// Bit operations and division on negative integers, and products that a float would make -0.
for a in [0, 1, -1, 12, -12, 1000003] {
    for b in [0, 5, -7, 3] {
        print(`${a & b} ${a | b} ${a ^ b} ${a * b} ${-a}`);
        if b != 0 { print(`${a / b} ${a % b}`); }
    }
    print(`${a << 3} ${a >> 2}`);
}
