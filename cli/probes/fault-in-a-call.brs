function share(n)
  return 12 / n
end function

sub main()
  try
    result = share(0)
    print "gives "; result
  catch e
    print "caught &h"; StrI(e.number, 16); ": "; e.message
  end try
end sub
