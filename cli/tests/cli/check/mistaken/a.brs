library "Roku_Ads.brs"
sub main()
    try
        mian()
    catch e
        if e.number = 1 then throw { number: e.number, message: e.message }
        throw e.message
        print "after"
    end try
    try
        code = 404
        if rnd(2) = 1 then throw code
        throw { number: "404" }
    catch e
    end try
    try
    catch e
        print e
    end try
end sub
