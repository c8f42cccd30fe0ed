print writeAsciiFile("tmp:/Notes.txt", "one"); " "; writeAsciiFile("tmp:/logs/a.txt", "two")
print readAsciiFile("tmp:/notes.TXT"); " "; readAsciiFile("tmp:/logs/../logs/a.txt")
print listDir("tmp:/").toArray().join(" ")
print writeAsciiFile("tmp:/logs", "folder"); " "; writeAsciiFile("tmp:/../out.txt", "")
