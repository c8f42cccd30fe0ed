PRINT “hello”
PRINT "tab\q"
PRINT "open
