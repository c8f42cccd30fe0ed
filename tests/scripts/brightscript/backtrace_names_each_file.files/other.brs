sub fail()
    throw "elsewhere"
end sub
