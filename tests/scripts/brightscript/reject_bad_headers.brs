function area(width as Flaot, height = 1, depth, width = 2)
    return
end function
