FUNCTION Bump()
  Count = Count + 10
  RETURN 1
END FUNCTION
Count = 1
PRINT Count + Bump(); " "; Count
