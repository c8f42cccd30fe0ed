print formatJson(parseJson(string(200, "[") + "7" + string(200, "]"))).len()
print parseJson(string(20000, "[")) = invalid
parseJson(string(1000000, "["))
