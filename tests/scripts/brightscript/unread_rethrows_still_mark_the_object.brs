sub relay(depth)
    if depth = 0 then throw "bottom"
    try
        relay(depth - 1)
    catch e
        throw e
    end try
end sub

sub main()
    try
        relay(2)
    catch e
        print e.rethrown
        print e.backtrace.count(); e.backtrace.peek().line_number
        print e.rethrow_backtrace.count(); e.rethrow_backtrace.peek().line_number
    end try
end sub
