SUB T(S$)
PRINT INSTR(-7, " a b ", "")
PRINT INSTR(3, "0x1F", S$)
END SUB
T("b")
T("")
