sub main()
  try
    throw "boom"
  end try
  print "goes on"
end sub
