for i in 0..2 {
    let x = i;
    print(is_shared(x));
    if i == 1 { let f = || x; }
    print(x.is_shared());
}
