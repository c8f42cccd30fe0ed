largest% = 9223372036854775807
ON ERROR GOTO Handler
result = largest% + 1
PRINT "gives "; result
END
Handler:
PRINT "caught "; ERR$()
