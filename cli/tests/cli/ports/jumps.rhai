// Every way out of nested handlers, with thrown values of several types.
fn risky(n) {
    if n % 3 == 0 { throw n; }
    if n == 4 { throw "four"; }
    if n == 5 { throw 2.5; }
    n
}

fn find() {
    for i in 1..9 {
        try {
            try {
                if risky(i) == 7 { return i; }
            } catch (error) {
                if error == 6 { throw; }
                print(error);
                continue;
            }
            print("ok");
        } catch {
            print("outer");
        }
    }
    -1
}
print(find());

let next = 0;
loop {
    next += 1;
    try {
        try {
            if next == 2 { continue; }
            if next > 4 { break; }
            risky(next);
        } catch (error) {
            throw [error];
        }
    } catch (error) {
        print(error);
    }
}
for step in [|x| x + 1, |x| x * 2] { print(step.call(5)); }

// No handler that a jump has left may still be there.
risky(4);
