sub relay(problem)
    try
        throw problem
    catch e
        throw e
    end try
end sub

problem = {custom_code: 7}
try
    relay(problem)
catch ignored
end try
print problem.rethrown; problem.backtrace.peek().line_number; problem.rethrow_backtrace.peek().line_number
