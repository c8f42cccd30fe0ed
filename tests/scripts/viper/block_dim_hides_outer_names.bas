Name = 1
IF TRUE THEN
  DIM Name AS STRING
  Name = "inner"
  PRINT Name
END IF
PRINT Name
