let data = parse_json(`{ "a": [1, -2.5, null, true,], "b": { "c": "d\n" } }`);
print(data);
print(data.to_json());
try { parse_json("[1]"); } catch (e) { print(e.message); }
