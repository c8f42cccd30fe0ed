deep = string(20000, "[") + string(20000, "]")
print formatJson(parseJson(deep)) = deep
ring = {}
ring.self = ring
print "["; formatJson(ring); "] "; formatJson(ring, 256)
shared = [1]
print formatJson([shared, shared, createObject("roList")], 512)
print type(parseJson("3000000000")); " "; type(parseJson("0.5", "d")); " "; formatJson(chr(128512))
