' Not expressible: no nil
ON ERROR GOTO Handler
result = nothing.size
PRINT "gives "; result
END
Handler:
PRINT "caught "; ERR$()
