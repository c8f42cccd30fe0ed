SUB Greet(Name$)
END SUB
FUNCTION Twice(N)
  RETURN N * 2
END FUNCTION
Gret("x")
Greet()
Twice(1)
PRINT Greet("x")
PRINT MID$("x")
PRINT Twice
PRINT INKEY$()
