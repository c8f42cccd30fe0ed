' Not expressible: THROW needs a value
sub main()
  try
    try
      throw "first"
    catch e
      throw
    end try
  catch e
    print "outer caught "; e.message
  end try
end sub
