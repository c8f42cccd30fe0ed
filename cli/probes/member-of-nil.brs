sub main()
  nothing = invalid
  try
    result = nothing.size
    print "gives "; result
  catch e
    print "caught &h"; StrI(e.number, 16); ": "; e.message
  end try
end sub
