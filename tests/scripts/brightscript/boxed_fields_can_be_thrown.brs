try
    throw {number: box(20), message: invalid}
catch e
    print e.message
end try
try
    throw box("text")
catch e
    print e.message
end try
