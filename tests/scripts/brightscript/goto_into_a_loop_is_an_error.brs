try
    goto inside
catch e
    print e.number
end try
for i = 1 to 1
    inside:
    print "entered from above"
end for
