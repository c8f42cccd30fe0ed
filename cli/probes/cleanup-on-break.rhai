// Not expressible: no FINALLY
loop {
    try {
        break;
    } finally {
        print("the cleanup runs");
    }
}
