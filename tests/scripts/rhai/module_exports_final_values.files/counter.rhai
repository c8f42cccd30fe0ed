export let count = 1;
export let list = [];
let secret = 2;
export secret as renamed;
count += 10;
private fn hidden() { 40 }
fn adder() { |x| x + hidden() }
exit();
count = 0;
