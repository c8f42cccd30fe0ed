DIM items(2)
items(0) = 1 : items(1) = 2 : items(2) = 3
i = -1
ON ERROR GOTO Handler
result = items(i)
PRINT "gives "; result
END
Handler:
PRINT "caught "; ERR$()
