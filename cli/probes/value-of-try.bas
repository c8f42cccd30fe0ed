' Not expressible: no TRY
result = TRY : ERROR 4 : CATCH : 2 : END TRY
PRINT "gives "; result
