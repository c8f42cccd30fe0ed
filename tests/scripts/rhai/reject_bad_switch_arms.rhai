const A = 1;
switch 1 { A => 1 }
switch 1 { _ => 1, 2 => 2 }
switch 1 { _ if true => 1 }
switch 1 { 0..5 => 1, 7 => 2 }
