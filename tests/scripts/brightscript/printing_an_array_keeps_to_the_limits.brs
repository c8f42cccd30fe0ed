text = String(1000000, "x")
items = []
for i = 1 to 100000
    items.Push(text)
end for
print items
