zero# = 0.0
ON ERROR GOTO Handler
result = 1.5 / zero#
PRINT "gives "; result
END
Handler:
PRINT "caught "; ERR$()
