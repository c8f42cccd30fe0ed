sub main()
  items = [1, 2, 3]
  try
    result = items[-1]
    print "gives "; result
  catch e
    print "caught &h"; StrI(e.number, 16); ": "; e.message
  end try
end sub
