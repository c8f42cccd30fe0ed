ON ERROR GOTO Outer
ON ERROR GOTO Inner
ERROR 4 ' Overflow
END
Inner:
ERROR 7 ' Bounds
Outer:
PRINT "outer caught "; ERR$()
