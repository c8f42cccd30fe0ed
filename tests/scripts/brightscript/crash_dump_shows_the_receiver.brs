sub main()
    widget = {a: 1, b: 2, fail: sub()
        throw "broken"
    end sub}
    widget.fail()
end sub
