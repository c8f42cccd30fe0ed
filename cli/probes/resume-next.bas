ON ERROR GOTO Handler
ERROR 4
PRINT "goes on with the next statement"
END
Handler:
PRINT "caught "; ERR$()
RESUME NEXT
