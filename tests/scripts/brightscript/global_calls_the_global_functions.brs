m.mark = 1
functions = global
print functions.ucase("a"); functions.getGlobalAA().mark; " "; functions
