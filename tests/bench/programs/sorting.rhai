// Sorting records with a callback.
fn work(size, seed) {
    let people = [];
    for id in 1..=size {
        seed = (seed * 75 + 74) % 65537;
        people.push(#{ id: id, age: seed % 90 });
    }
    people.sort(|a, b| if a.age != b.age { a.age - b.age } else { a.id - b.id });
    let check = 0;
    for person in people { check = (check * 31 + person.id) % 1000003; }
    check
}
let total = 0;
for round in 1..=5 { total += work(20000, round); }
print(`sorting=${total}`);
