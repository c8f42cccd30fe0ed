ADDFILE "inner.bas"
