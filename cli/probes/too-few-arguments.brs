function add(a, b)
  return a + b
end function

sub main()
  try
    result = add(1)
    print "gives "; result
  catch e
    print "caught &h"; StrI(e.number, 16); ": "; e.message
  end try
end sub
