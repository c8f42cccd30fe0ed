' Not expressible: no maps
DIM stock(2)
ON ERROR GOTO Handler
result = stock("nuts")
PRINT "gives "; result
END
Handler:
PRINT "caught "; ERR$()
