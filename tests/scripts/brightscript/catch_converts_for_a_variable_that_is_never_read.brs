try
    try
        throw "first"
    catch whole%
        print "not reached"
    end try
catch outer
    print outer.number
end try
