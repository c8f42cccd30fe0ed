' Not expressible: ERROR takes only a number
ON ERROR GOTO Handler
ERROR "boom"
END
Handler:
PRINT "caught "; ERR$()
