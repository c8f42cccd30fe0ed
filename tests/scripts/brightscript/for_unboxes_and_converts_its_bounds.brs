limit = box(2)
for i = box(1) to limit
    limit.setInt(9)
    print i;
end for
start = 10
for i = start to 3 step -3.9
    print i;
end for
print i
try
    for i = 1 to "3"
    end for
catch e
    print e.message
end try
