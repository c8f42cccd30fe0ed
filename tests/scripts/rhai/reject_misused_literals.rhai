if 1 { }
for x in 5 { }
[1]["a"];
while { true } { }
