sub copy(ready)
    if ready then source = 1
    try
        target = source
        print target
    catch e
        print e.message
    end try
end sub

copy(true)
copy(false)
