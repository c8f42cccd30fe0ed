FUNCTION Ticket()
  STATIC Last
  Last = Last + 1
  Ticket = Last
END FUNCTION
PRINT Ticket(); Ticket(); Ticket()
