let tree = #{ a: #{ b: [[1], ()] } };
let i = 0;
tree?.a?.b?[i].push(2);
tree?.a?.b?[i + 1]?.push(3);
tree?.missing?.b?[i].push(4);
tree?.a?.b?[tree.a.b.len() - 2]?[0] += 10;
print(tree);
