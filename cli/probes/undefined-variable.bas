ON ERROR GOTO Handler
result = unknown + 1
PRINT "gives "; result
END
Handler:
PRINT "caught "; ERR$()
