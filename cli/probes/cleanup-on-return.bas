' Not expressible: no FINALLY
FUNCTION answer()
  TRY
    RETURN 1
  FINALLY
    PRINT "the cleanup runs"
  END TRY
END FUNCTION

PRINT "gives "; answer()
