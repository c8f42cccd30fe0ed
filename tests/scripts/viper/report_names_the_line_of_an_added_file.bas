PRINT "main"
ADDFILE "lib/outer.bas"
