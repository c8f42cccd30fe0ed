sub main()
  try
    throw "boom"
  catch e
  end try
  print "still "; e.message
end sub
