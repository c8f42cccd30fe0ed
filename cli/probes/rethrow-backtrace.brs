sub fail()
  throw "boom"
end sub
sub relay()
  try
    fail()
  catch e
    throw e
  end try
end sub

sub main()
  try
    relay()
  catch e
    print "backtrace has line"; e.backtrace.Peek().line_number
    print "rethrow_backtrace has line"; e.rethrow_backtrace.Peek().line_number
  end try
end sub
