sub fail()
    try
        throw "first"
    catch e
        try
            throw e
        catch same
            same.message = "changed"
        end try
        throw e
    end try
end sub

try
    fail()
catch e
    print e.message
end try
