ON ERROR GOTO Mend
DO
  PRINT "pass"
LOOP UNTIL 1 \ Divisor = 1
PRINT "done"
END
Mend:
Divisor = 1
RESUME
