ON ERROR GOTO Empty
PRINT UBOUND(Table); " "; Table(0)
GOSUB Prepare
PRINT UBOUND(Table); " "; Table(2)
END
Prepare:
DIM Table(2)
Table(2) = 7
RETURN
Empty:
PRINT ERR$()
RESUME NEXT
