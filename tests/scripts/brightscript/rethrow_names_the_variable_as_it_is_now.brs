try
    try
        throw "first"
    catch e
        try
            throw "second"
        catch e
        end try
        throw e
    end try
catch outer
    print outer.message; " "; outer.rethrown
end try
