type = 1
list.count
list?.size = 1
list() = 1
if true
    sub inner()
    end sub
end if
