ON ERROR GOTO Handler
ERROR 4
IF ERR() = 0 THEN PRINT "gone: ERR() is 0" ELSE PRINT "still "; ERR$()
END
Handler:
RESUME NEXT
