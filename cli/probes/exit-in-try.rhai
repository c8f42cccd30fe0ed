try {
    print("exiting");
    exit();
} catch {
    print("the handler runs");
}
