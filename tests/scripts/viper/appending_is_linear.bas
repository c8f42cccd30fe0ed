' A copy is charged for in steps, so copying at each append would pass the limit.
DIM A$(1)
FOR I = 1 TO 30000
  A$(1) = A$(1) + "0123456789012345678901234567890123456789"
  S$ = S$ + "01234567890123456789" + "01234567890123456789"
NEXT
PRINT LEN(A$(1))
PRINT LEN(S$)
