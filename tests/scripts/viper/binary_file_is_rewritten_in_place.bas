OPEN "data.bin" FOR BINARY AS #3
PRINT #3, "one"
PRINT #3, "two"
SEEK #3, 0
LINE INPUT #3, Text$
PRINT #3, "TWO"
SEEK #3, 4
LINE INPUT #3, Text$
PRINT Text$; LOF(#3); EOF(#3)
