function fail(reason, callback) as integer
    callback()
    problem = 1
    problem = { number: 7, message: reason }
    if reason = "" then throw problem
    throw reason
end function
sub main()
    try
        FAIL("x", main)
        print Wait(0, invalid)
    catch e
        if e.number = 1 then throw e
        if e.number = 2 then throw { message: e.message, backtrace: e.backtrace }
        throw "while starting: " + e.message
    end try
end sub
