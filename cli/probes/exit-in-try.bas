ON ERROR GOTO Handler
PRINT "exits"
END
Handler:
PRINT "the handler runs"
