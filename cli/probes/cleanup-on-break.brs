' Not expressible: no FINALLY
sub main()
  while true
    try
      exit while
    finally
      print "the cleanup runs"
    end try
  end while
end sub
