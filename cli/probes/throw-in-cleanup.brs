' Not expressible: no FINALLY
sub main()
  try
    throw "first"
  finally
    throw "second"
  end try
end sub
