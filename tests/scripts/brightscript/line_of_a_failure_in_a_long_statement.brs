try
    sizes = [
        1,
        2 / 0
    ]
catch e
    print e.backtrace.peek().line_number
end try
