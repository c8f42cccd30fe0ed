SUB Fail()
  ERROR 4
END SUB
ON ERROR GOTO Handler
Fail()
END
Handler:
ERROR ERR()
