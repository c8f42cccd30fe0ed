FUNCTION share(n)
  RETURN 12 / n
END FUNCTION

ON ERROR GOTO Handler
result = share(0)
PRINT "gives "; result
END
Handler:
PRINT "caught "; ERR$()
