sub catch_at_each_depth(depth)
    try
        throw "here"
    catch e
        if depth = 0 then print e.backtrace.Count()
    end try
    if depth > 0 then catch_at_each_depth(depth - 1)
end sub

sub rethrow_at_each_depth(depth)
    if depth = 0 then throw "there"
    try
        rethrow_at_each_depth(depth - 1)
    catch e
        m.seen = e.message
        throw e
    end try
end sub

sub main()
    catch_at_each_depth(3000)
    try
        rethrow_at_each_depth(3000)
    catch e
        print e.backtrace.Count(); e.rethrow_backtrace.Count()
    end try
end sub
