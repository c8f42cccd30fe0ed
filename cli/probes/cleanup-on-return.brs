' Not expressible: no FINALLY
sub main()
  try
    return
  finally
    print "the cleanup runs"
  end try
end sub
