sub main()
    if true then
        print "a"
end sub
