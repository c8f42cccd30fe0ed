sub main()
  try
    throw 42
  catch e
    print "caught "; Type(e); " &h"; StrI(e.number, 16); ": "; e.message
  end try
end sub
