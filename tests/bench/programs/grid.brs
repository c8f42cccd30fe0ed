' Nested arrays: the edit distance between two lists, over a whole table.
function distance(a as object, b as object) as integer
    cost = []
    for i = 0 to a.count()
        row = []
        for j = 0 to b.count()
            row.push(i + j)
        end for
        cost.push(row)
    end for
    for i = 0 to a.count() - 1
        for j = 0 to b.count() - 1
            best = cost[i][j]
            if a[i] <> b[j] then best++
            if cost[i][j + 1] + 1 < best then best = cost[i][j + 1] + 1
            if cost[i + 1][j] + 1 < best then best = cost[i + 1][j] + 1
            cost[i + 1][j + 1] = best
        end for
    end for
    return cost[a.count()][b.count()]
end function

function sequence(size as integer, seed as integer) as object
    items = []
    for i = 1 to size
        seed = (seed * 75 + 74) mod 65537
        items.push(seed mod 4)
    end for
    return items
end function

sub main()
    total = 0
    for round = 1 to 20
        total += distance(sequence(300, round), sequence(300, round + 100))
    end for
    print "grid=" + total.toStr()
end sub
