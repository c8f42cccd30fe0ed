SUB Own()
  FOR I = 1 TO 3 : NEXT
END SUB
SUB Common()
  SHARED I
  FOR I = 1 TO 3 : NEXT
END SUB
I = 9
Own() : PRINT I
Common() : PRINT I
