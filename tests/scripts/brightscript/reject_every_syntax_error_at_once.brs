x = (1 +
print "fine"
for i = 1 too 3
end for
y = "open
