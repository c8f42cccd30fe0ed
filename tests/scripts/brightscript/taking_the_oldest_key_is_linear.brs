cache = {}
for i = 1 to 60000
    cache[i.ToStr()] = i
end for
while cache.Count() > 1
    for each oldest in cache
        exit for
    end for
    cache.Delete(oldest)
    cache.Reset()
    cache.Delete(cache.Next())
    cache["new" + oldest] = 0
end while
print cache.Count()
