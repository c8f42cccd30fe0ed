const LIMIT = 3;
fn allowed(n) { n < LIMIT }
allowed(1);
