' Not expressible: no RESUME
sub main()
  try
    throw "boom"
    print "resumed"
  catch e
    resume 0
  end try
end sub
