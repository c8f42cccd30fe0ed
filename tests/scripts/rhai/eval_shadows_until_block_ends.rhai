let x = 1;
let first = || x;
{
    eval("let x = 2; let y = [x];");
    x += 10;
    y.push(x);
    push(y, 0);
    print([x, y, first.call(), call(|| x)]);
}
print(x);
print(is_def_var("y"));
