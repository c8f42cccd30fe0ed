sub fail()
    throw "deep"
end sub

sub main()
    try
        fail()
    catch e
        throw e
    end try
end sub
