function first(pattern, text)
    return createObject("roRegex", pattern, "").match(text)[0]
end function

print first("\d+(?=px)", "10em 20px"); " "; first("(\w)\1", "abccd"); " "; first("[\w-.]+", "a-b.c d")
print first("\<b\>", "a<b>"); " "; first("[[&]+", "x[&&y"); " "; first("{(\w+)}", "a {key}")
print createObject("roRegex", "", "").split("abc").toArray().join("-")
print createObject("roRegex", "(", "")
