word = "añejo"
print word.len(); " "; word.mid(1, 2); word.instr("j"); instr(3, word, "o"); " "; ucase(word)
print "%2 then %5".arg("a", "b"); " "; "a b/é".encodeUri(); " "; "a%20b".unescape()
print val("0x1F"); val("1e2x"); val("017", 0); " "; stri(255, 16); strToI("12.9")
