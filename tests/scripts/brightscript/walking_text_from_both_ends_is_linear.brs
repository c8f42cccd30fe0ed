size = 2000000
text = String(size, "é")
matches = 0
for i = 1 to 20000
    if Mid(text, i, 1) = Mid(text, size - i, 1) then matches++
end for
print matches
