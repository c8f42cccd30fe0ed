sub main()
  try
    print "exits"
    end
  catch e
    print "the handler runs"
  end try
end sub
