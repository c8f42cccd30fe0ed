' Not expressible: a handler takes everything
sub main()
  try
    try
      throw "first"
    catch "other"
      print "inner caught it"
    end try
  catch e
    print "outer caught "; e.message
  end try
end sub
