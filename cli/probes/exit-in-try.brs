sub main()
  try
    print "exiting"
    end
  catch e
    print "the handler runs"
  end try
end sub
