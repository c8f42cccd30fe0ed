FUNCTION Noisy(N)
  PRINT "evaluated"
  RETURN N
END FUNCTION
ON ERROR GOTO Mend
Share = Noisy(12) \ People
PRINT Share
END
Mend:
People = 4
RESUME
