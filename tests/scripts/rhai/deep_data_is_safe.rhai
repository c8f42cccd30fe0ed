let a = [];
let b = [];
for i in 0..100000 { a = [a]; b = [b]; }
print([a == b, a.to_string().len, #{ a: a }.to_json().len]);
