sub main()
  zero = 0
  try
    result = 1 / zero
    print "gives "; result
  catch e
    print "caught &h"; StrI(e.number, 16); ": "; e.message
  end try
end sub
