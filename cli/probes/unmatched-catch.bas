' Not expressible: a handler takes everything
ON ERROR GOTO Outer
ON ERROR 7 GOTO Inner
ERROR 4 ' Overflow
END
Inner:
PRINT "inner caught it"
END
Outer:
PRINT "outer caught "; ERR$()
