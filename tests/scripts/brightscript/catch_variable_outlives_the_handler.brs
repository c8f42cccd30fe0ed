sub main()
    try
        throw "kept"
    catch e
    end try
    throw e
end sub
