sub main()
  try
    try
      throw "first"
    catch e
      e = "changed"
      throw e
    end try
  catch e
    print "outer caught "; e.message
  end try
end sub
