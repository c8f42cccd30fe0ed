regex = CreateObject("roRegex", "(?=.*z)a", "")
print regex.IsMatch(String(900000, "a"))
