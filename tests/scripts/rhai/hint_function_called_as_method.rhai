fn double(x) { x * 2 }
print(2.double());
