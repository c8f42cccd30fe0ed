sub main()
  try
    try
      throw "first"
    catch e
      throw "second"
    end try
  catch e
    print "outer caught "; e.message
  end try
end sub
