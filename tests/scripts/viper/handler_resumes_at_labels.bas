FUNCTION Ask(N)
  ON ERROR GOTO Bad
Again:
  PRINT "try "; N
  Ask = 10 \ N
Done:
  EXIT FUNCTION
Bad:
  N = N + 1
  IF N < 2 THEN RESUME Again
  RESUME Done
END FUNCTION
PRINT Ask(0)
PRINT Ask(-1)
