sub greet(name as string)
end sub

try
    greet(1)
catch e
    print e.backtrace.peek().function; e.backtrace.peek().line_number
end try
