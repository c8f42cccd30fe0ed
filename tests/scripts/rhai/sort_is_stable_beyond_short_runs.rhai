let a = [];
for i in 0..45 { a.push([i % 3, i]); }
a.sort(|x, y| x[0] - y[0]);
print(a.map(|pair| pair[1]));
