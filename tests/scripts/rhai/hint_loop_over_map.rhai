let m = #{ a: 1 };
for entry in m { }
