// Lists that change their length, maps that lose keys, copies, and values of mixed types.
let a = [3, 1, 2];
a.insert(0, 7);
print(`${a.pop()} ${a.shift()}`);
a.reverse();
let b = a;
b.push(5);
a.append(b);
a.remove(1);
print(`${a} ${b}`);

let original = #{ z: 1, inner: [1, 2] };
let changed = original;
changed.inner.push(3);
changed.remove("z");
print(`${original} ${changed} ${"z" in changed}`);

for value in [1, 2.0, "s", true, (), [], #{}] {
    print(`${type_of(value)} ${value == 1} ${value == true}`);
}
