ON ERROR GOTO Failed
FOR I = 1 TO 3
  PRINT 6 \ (I - 2)
  PRINT "fine"
Onward:
NEXT
END
Failed:
PRINT ERR$(); " at line "; ERL()
RESUME Onward
