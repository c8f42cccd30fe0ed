problem = {number: 1.5}
try
    throw problem
catch e
    print e.number; " "; e.message
end try
print problem.keys().join(" ")
