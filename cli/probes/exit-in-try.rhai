try {
    print("exits");
    exit();
} catch {
    print("the handler runs");
}
