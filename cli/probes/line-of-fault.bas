ON ERROR GOTO Handler
DIM items(1)
PRINT items(9)
END
Handler:
PRINT "line "; ERL()
