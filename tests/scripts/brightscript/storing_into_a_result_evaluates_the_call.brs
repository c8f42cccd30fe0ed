function fresh()
    print "made"
    return { inner: [1] }
end function

sub main()
    fresh().a = 1
    fresh().inner[0] = 2
    print "done"
end sub
