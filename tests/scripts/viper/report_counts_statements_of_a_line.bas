SUB Inner$()
  40 A = 1 : B = 2 : PRINT A \ (B - 2)
END SUB
Inner$()
