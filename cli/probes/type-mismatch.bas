word$ = "ten"
ON ERROR GOTO Handler
result = word$ - 1
PRINT "gives "; result
END
Handler:
PRINT "caught "; ERR$()
