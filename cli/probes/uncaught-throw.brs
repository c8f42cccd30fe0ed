sub main()
  throw "boom"
end sub
