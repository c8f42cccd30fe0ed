let a = [0];
for i in 0..80 { a = [a, a]; }
print(a);
