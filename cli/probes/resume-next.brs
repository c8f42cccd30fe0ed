' Not expressible: no RESUME
sub main()
  try
    throw "boom"
    print "resumed"
  catch e
    resume next
  end try
end sub
