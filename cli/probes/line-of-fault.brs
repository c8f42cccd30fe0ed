sub main()
  try
    print 1 / 0
  catch e
    print "line"; e.backtrace.Peek().line_number; ", with a backtrace of"; e.backtrace.Count()
  end try
end sub
