sub main()
  try
    throw "boom"
  catch e
    print "caught "; Type(e); " &h"; StrI(e.number, 16); ": "; e.message
  end try
end sub
