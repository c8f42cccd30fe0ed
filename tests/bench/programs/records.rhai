// Records with methods: accounts that take deposits and withdrawals.
fn deposit(amount) {
    this.balance += amount;
    this.moves += 1;
}
fn withdraw(amount) {
    if amount > this.balance { return false; }
    this.balance -= amount;
    this.moves += 1;
    true
}
fn account(id) {
    #{ id: id, balance: 0, moves: 0 }
}
fn work(size, rounds) {
    let accounts = [];
    for id in 1..=size { accounts.push(account(id)); }
    let refused = 0;
    for round in 1..=rounds {
        for i in 1..=size {
            accounts[i - 1].deposit((i + round) % 17);
            if !accounts[i - 1].withdraw((i * round) % 19) { refused += 1; }
        }
    }
    let total = 0;
    for item in accounts { total += item.balance + item.moves; }
    total + refused
}
print(`records=${work(500, 2000)}`);
