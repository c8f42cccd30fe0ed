text = String(10000000, "x")
items = []
for i = 1 to 50000
    items.Push(text + "")
end for
items.Sort()
