' Not expressible: ERROR needs a number
ON ERROR GOTO Outer
ON ERROR GOTO Inner
ERROR 4 ' Overflow
END
Inner:
ERROR
Outer:
PRINT "outer caught "; ERR$()
