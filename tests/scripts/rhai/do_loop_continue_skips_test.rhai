let n = 0;
do { n += 1; if n < 3 { continue; } } while false;
print(n);
