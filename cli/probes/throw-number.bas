ON ERROR GOTO Handler
ERROR 42
END
Handler:
PRINT "caught "; ERR$()
