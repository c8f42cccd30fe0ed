CONST Limit = 3
Limit = 4
FOR I = 1 TO 2
  INPUT I
NEXT
