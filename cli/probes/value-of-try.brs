' Not expressible: TRY is a statement
sub main()
  result = try : throw "boom" : catch e : 2 : end try
  print "gives "; result
end sub
