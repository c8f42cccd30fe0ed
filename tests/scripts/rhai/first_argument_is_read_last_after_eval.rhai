fn pair(a, b) { [a, b] }
eval("let n = 1");
print(pair(n, { n = 2; 3 }));
