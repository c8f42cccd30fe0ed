sub main()
  print 1 / 0
end sub
