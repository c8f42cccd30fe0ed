print readAsciiFile("pkg:/data/greeting.txt");
print listDir("pkg:/data").toArray().join(" ")
print writeAsciiFile("pkg:/data/greeting.txt", "changed")
print listDir("pkg:/..").count(); listDir("pkg:/data/../..").count(); listDir("/").count()
