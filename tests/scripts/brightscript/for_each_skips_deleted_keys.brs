table = {b: 1, a: 2, c: 3}
for each key in table
    table.delete("a")
    print key;
end for
print
