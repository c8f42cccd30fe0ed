sub main()
  try
    throw { code: 7 }
  catch e
    print "caught "; Type(e); " &h"; StrI(e.number, 16); ": "; e.message; ", code"; e.code
  end try
end sub
