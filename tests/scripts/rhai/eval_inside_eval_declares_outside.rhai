eval("let a = 1; eval(\"let b = a + 1\"); let c = b + 1;");
eval("let a = a * 10");
print([a, b, c]);
