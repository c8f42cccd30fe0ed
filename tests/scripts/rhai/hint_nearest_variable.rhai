let counter = 1;
{ let countr = 2; }
print(countre);
