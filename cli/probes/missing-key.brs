sub main()
  stock = { bolts: 4 }
  try
    result = stock["nuts"]
    print "gives "; result
  catch e
    print "caught &h"; StrI(e.number, 16); ": "; e.message
  end try
end sub
