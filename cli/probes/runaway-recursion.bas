FUNCTION deeper(n)
  RETURN deeper(n + 1) + 1
END FUNCTION

ON ERROR GOTO Handler
result = deeper(0)
PRINT "gives "; result
END
Handler:
PRINT "caught "; ERR$()
