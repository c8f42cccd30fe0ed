' Not expressible: no TRY
TRY
  ERROR 4
END TRY
PRINT "goes on"
