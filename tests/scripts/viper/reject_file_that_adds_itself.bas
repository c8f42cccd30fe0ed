ADDFILE "loop.bas"
