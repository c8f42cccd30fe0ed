while true
    exit for
    continue for
end while
for i = 1 to 2
    exit while
    continue while
next j
