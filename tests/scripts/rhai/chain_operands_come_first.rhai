let a = [1, 2, 3];
print(a.pop().max(a.len()));
let b = [[1], [2]];
print(b[{ b = [[7]]; 0 }][0]);
