' String building: a text is made, split into words, counted and written up as a report.
function work(seed as integer) as integer
    names = ["ash", "birch", "cedar", "elm", "fir", "hazel", "larch", "oak"]
    text = ""
    for i = 1 to 2000
        seed = (seed * 75 + 74) mod 65537
        text += names[seed mod 8] + (seed mod 50).toStr() + " "
    end for
    counts = {}
    order = []
    for each word in text.trim().split(" ")
        if counts.doesExist(word)
            counts[word] += 1
        else
            counts[word] = 1
            order.push(word)
        end if
    end for
    report = ""
    for each word in order
        report = report + ucase(word) + ": " + counts[word].toStr() + "; "
    end for
    return len(report)
end function

sub main()
    total = 0
    for round = 1 to 200
        total += work(round)
    end for
    print "words=" + total.toStr()
end sub
