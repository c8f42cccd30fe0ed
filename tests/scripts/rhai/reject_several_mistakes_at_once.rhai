let a = ;
print("fine");
let b = (1 + ;
var c = 1;
