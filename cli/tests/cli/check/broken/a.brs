sub main()
    list = [{ name: "open }]
    shape = {
        area: function(,side)
            return side * * side
        end function
    }
    print (1
end sub
