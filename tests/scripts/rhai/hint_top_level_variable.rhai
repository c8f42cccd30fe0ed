let total = 0;
fn add(n) { total + n }
add(1);
