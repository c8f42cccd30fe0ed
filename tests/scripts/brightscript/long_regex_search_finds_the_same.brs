regex = CreateObject("roRegex", "(?<=-)(\d)(x)?", "")
text = String(7000, ".") + "-1 -2x"
print regex.IsMatch(text)
print FormatJson(regex.MatchAll(text))
print regex.Split(text).Count()
print Right(regex.ReplaceAll(text, "<\1>"), 9)
