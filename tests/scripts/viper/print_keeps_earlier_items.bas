ON ERROR GOTO Skip
OPEN "out.txt" FOR OUTPUT AS #1
PRINT "a"; 1 \ 0; "b"
PRINT #1, "c", 1 \ 0, "d"
PRINT #1, "e"
CLOSE #1
OPEN "out.txt" FOR INPUT AS #1
LINE INPUT #1, Text$
PRINT Text$
END
Skip:
RESUME NEXT
