' Not expressible: no nil
ON ERROR GOTO Handler
ERROR
END
Handler:
PRINT "caught "; ERR$()
