let a = [];
a.pop().x = 1;
{ export a; }
for x in a { let f = || break; }
