OPEN "raw.dat" FOR OUTPUT AS #1
PRINT #1, CHR$(200), "\r", "x"
CLOSE #1
OPEN "raw.dat" FOR INPUT AS #1
LINE INPUT #1, Text$
PRINT LEN(Text$); " "; ASC(Text$)
