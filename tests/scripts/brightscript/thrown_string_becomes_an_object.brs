try
    throw "lost"
catch e
    print e.keys().join(" ")
    print e.number; " "; e.message; " "; e.rethrown
end try
