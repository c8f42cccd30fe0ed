' Moving elements is charged for in steps, so moving them all each time would pass the limit.
queue = []
list = CreateObject("roList")
for i = 1 to 30000
    queue.Unshift(i)
    list.AddHead(i)
end for
print queue[0]; list[29999]
total = 0
while queue.Count() > 0
    total += queue.Shift() - list.RemoveHead() + 1
end while
print total
