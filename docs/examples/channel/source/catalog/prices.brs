function PriceEach(cents as Integer, episodes as Integer) as String
    share = cents \ episodes
    return "$%d.%02d".Format(share \ 100, share mod 100)
end function
