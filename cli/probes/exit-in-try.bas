ON ERROR GOTO Handler
PRINT "exiting"
END
Handler:
PRINT "the handler runs"
