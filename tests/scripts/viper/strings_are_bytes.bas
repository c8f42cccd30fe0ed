Word$ = "héllo"
PRINT Word$; " "; LEN(Word$); " "; ASC(MID$(Word$, 2)); " "; INSTR(Word$, "l"); " "; UCASE$(Word$)
PRINT CHR$(195) + "\xA9"
