ON ERROR GOTO Caught
Deep
END
Caught:
PRINT "caught"
SUB Deep
  Deep
END SUB
