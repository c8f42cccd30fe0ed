sub keep(value)
    print Type(value)
    copy = value
end sub

sub main()
    try
        keep(missing)
    catch e
        print e.number = &hE9
    end try
end sub
