for i in 0..2 {
    let done = i == 0 && eval("let z = 1; true");
    print(is_def_var("z"));
}
