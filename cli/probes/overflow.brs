sub main()
  largest = &h7FFFFFFF
  try
    result = largest + 1
    print "gives "; result
  catch e
    print "caught &h"; StrI(e.number, 16); ": "; e.message
  end try
end sub
