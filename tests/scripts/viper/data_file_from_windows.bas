OPEN "names.txt" FOR INPUT AS #1
WHILE NOT EOF(#1)
  LINE INPUT #1, Text$
  PRINT "["; Text$; "]"
WEND
