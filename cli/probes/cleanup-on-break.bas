' Not expressible: no FINALLY
DO
  TRY
    EXIT DO
  FINALLY
    PRINT "the cleanup runs"
  END TRY
LOOP
