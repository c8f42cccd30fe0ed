sub Main()
    for each film in LoadFilms()
        print Caption(film)
    end for
end sub
