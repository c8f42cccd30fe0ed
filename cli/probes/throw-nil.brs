sub main()
  try
    throw invalid
  catch e
    print "caught "; Type(e); " &h"; StrI(e.number, 16); ": "; e.message
  end try
end sub
