function LoadFilms() as Object
    return ParseJson(ReadAsciiFile("pkg:/data/films.json"))
end function

function Caption(film as Object) as String
    text = film.title
    #if show_prices
        text += ", " + PriceEach(film.cents, film.episodes) + " an episode"
    #end if
    return text
end function
