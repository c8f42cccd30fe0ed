#if Verbose
    print "verbose"
#end if
#if not quiet
    print "not quiet"
#end if
