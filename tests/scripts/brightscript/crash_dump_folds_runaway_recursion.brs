sub dive()
    dive()
end sub

dive()
