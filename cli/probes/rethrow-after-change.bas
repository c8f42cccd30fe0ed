' Not expressible: a handler has no variable
ON ERROR GOTO Outer
ON ERROR GOTO Inner
ERROR 4 ' Overflow
END
Inner:
ERR() = 7
ERROR ERR()
Outer:
PRINT "outer caught "; ERR$()
