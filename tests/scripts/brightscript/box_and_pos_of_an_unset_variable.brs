try
    x = box(unset)
catch e
    print e.message
end try
try
    print pos(unset)
catch e
    print e.message
end try
