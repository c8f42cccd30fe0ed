' A copy is charged for in steps, so copying at each REDIM would pass the limit.
DIM A(0)
FUNCTION NextSize() AS INTEGER
  RETURN UBOUND(A) + 1
END FUNCTION
FOR I = 1 TO 50000
  REDIM PRESERVE A(NextSize())
  A(I) = I
NEXT
PRINT UBOUND(A)
PRINT A(25000)
