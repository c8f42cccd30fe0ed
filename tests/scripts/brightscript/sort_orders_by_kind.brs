mixed = [invalid, "b", {}, 2.5, "A", 1, "a"]
mixed.sort("i")
print formatJson(mixed)
people = [{age: 3}, {}, {age: 1}]
people.sortBy("Age")
print formatJson(people)
