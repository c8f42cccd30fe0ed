zero% = 0
ON ERROR GOTO Handler
result = 1 / zero%
PRINT "gives "; result
END
Handler:
PRINT "caught "; ERR$()
