try { throw "boom"; }
print("goes on");
