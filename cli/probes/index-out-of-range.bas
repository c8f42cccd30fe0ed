DIM items(2)
ON ERROR GOTO Handler
result = items(9)
PRINT "gives "; result
END
Handler:
PRINT "caught "; ERR$()
