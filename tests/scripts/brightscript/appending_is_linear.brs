' A copy is charged for in steps, so copying at each append would pass the limit.
piece = String(40, "x")
m.text = ""
typed$ = ""
for i = 1 to 30000
    m.text += piece
    typed$ = typed$ + piece
end for
print Len(m.text); Len(typed$)
