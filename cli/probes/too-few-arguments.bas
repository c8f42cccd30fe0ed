FUNCTION add(a, b)
  RETURN a + b
END FUNCTION

ON ERROR GOTO Handler
result = add(1)
PRINT "gives "; result
END
Handler:
PRINT "caught "; ERR$()
