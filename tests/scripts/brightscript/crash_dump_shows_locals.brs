sub inspect(count as integer)
    label = "crate"
    parts = [1, 2]
    ratio = 0.5
    print count \ 0
    later = true
end sub

sub main()
    m.seen = true
    inspect(255)
end sub
