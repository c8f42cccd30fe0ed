ON ERROR GOTO Handler
result = unknown()
PRINT "gives "; result
END
Handler:
PRINT "caught "; ERR$()
