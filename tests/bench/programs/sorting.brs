' Sorting records with a callback. The library has no such sort, so this one is the script's own.
sub quicksort(items as object, low as integer, high as integer, before as function)
    if low >= high then return
    pivot = items[(low + high) \ 2]
    i = low
    j = high
    while i <= j
        while before(items[i], pivot)
            i++
        end while
        while before(pivot, items[j])
            j--
        end while
        if i <= j
            held = items[i]
            items[i] = items[j]
            items[j] = held
            i++
            j--
        end if
    end while
    quicksort(items, low, j, before)
    quicksort(items, i, high, before)
end sub

function work(size as integer, seed as integer) as integer
    people = []
    for id = 1 to size
        seed = (seed * 75 + 74) mod 65537
        people.push({ id: id, age: seed mod 90 })
    end for
    quicksort(people, 0, size - 1, function(a, b)
        if a.age <> b.age then return a.age < b.age
        return a.id < b.id
    end function)
    check = 0
    for each person in people
        check = (check * 31 + person.id) mod 1000003
    end for
    return check
end function

sub main()
    total = 0
    for round = 1 to 5
        total += work(20000, round)
    end for
    print "sorting=" + total.toStr()
end sub
