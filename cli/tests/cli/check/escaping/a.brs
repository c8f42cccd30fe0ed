sub low()
    throw "low"
end sub
sub main()
    low()
end sub
