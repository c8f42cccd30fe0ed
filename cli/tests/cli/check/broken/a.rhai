print(1 + 2;
fn f(a b) {
    let x = * 2;
}
print(,`${1}`);
let y = 1);
