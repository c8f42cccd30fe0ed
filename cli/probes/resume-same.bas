ON ERROR GOTO Handler
n = 0
result = 12 / n
PRINT "the second try gives "; result
END
Handler:
PRINT "caught "; ERR$()
n = 4
RESUME
