print "%+05d|%-4x|%#o|%u|%.3d|%c".format(42, 255, 8, -1, 7, 65)
print "%8.2e|%G|%#.3g|%6.1f|%.2s|%%".format(1234.5, 0.00001234, 1, -0.25, "abc")
print "%*X|%*d|%.*f".format(4, 255, -3, 1, 1, 2.75)
for each template in ["%q", "%d %d", "%s"]
    try
        print template.format(1)
    catch e
        print e.number
    end try
end for
