sub main()
    try
        fail()
    catch e
        for each frame in e.backtrace
            print frame.filename; frame.line_number
        end for
    end try
end sub
