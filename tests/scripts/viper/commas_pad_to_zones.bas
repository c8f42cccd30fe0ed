Word$ = "ab"
PRINT "ab", 12, "|"
PRINT Word$, "|"
