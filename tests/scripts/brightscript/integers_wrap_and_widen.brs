big = &h7FFFFFFF
print big + 1; big + 1&; -big - 2; (big + 1) \ -1
print 7 / 2; 7& / 2; 7.6 mod 3; -7 mod 3; 2& ^ 40
print type(1 + 1&); " "; type(1& + 1.0); " "; type(1.0 + 1#); " "; type(7.5 \ 2)
print -1 >> 28; 1& << 40; 5 and 3.9; not 1; true and 2
