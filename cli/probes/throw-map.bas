' Not expressible: no maps
ON ERROR GOTO Handler
ERROR {"code": 7}
END
Handler:
PRINT "caught "; ERR$()
