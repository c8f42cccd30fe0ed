function deeper(n)
  return deeper(n + 1) + 1
end function

sub main()
  try
    result = deeper(0)
    print "gives "; result
  catch e
    print "caught &h"; StrI(e.number, 16); ": "; e.message
  end try
end sub
