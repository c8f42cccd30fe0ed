PRINT (1 + 2
SUB F(A B)
  X = * 2
END SUB
Y = §
