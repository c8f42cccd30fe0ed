try
    dim grid[1000000, 1000000, 1]
catch e
    print "never"
end try
