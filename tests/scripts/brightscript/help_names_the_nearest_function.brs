print UCaes("a")
