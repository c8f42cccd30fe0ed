FUNCTION Work(N)
  ON ERROR GOTO Skip
  Kept = 5
  Kept = (Kept + 1) * 2 \ N : PRINT Kept
  Text$ = "old"
  Text$ = Text$ + "er" + CHR$(N - 1)
  PRINT Text$
  Big = 9223372036854775807
  Big = Big + 1
  RETURN Big
Skip:
  RESUME NEXT
END FUNCTION
PRINT Work(0)
