// Not expressible: no FINALLY
fn answer() {
    try {
        return 1;
    } finally {
        print("the cleanup runs");
    }
}

print(`gives ${answer()}`);
