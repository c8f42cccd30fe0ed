function describe(len)
    return len("four")
end function

print describe(0); describe(function(text) : return -1 : end function)
