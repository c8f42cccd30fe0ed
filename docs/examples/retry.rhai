fn fetch(attempt) {
    if attempt < 3 { throw #{ reason: "timeout" }; }
    "200 OK"
}

for attempt in 1..=5 {
    try {
        print(fetch(attempt));
        break;
    } catch (error) {
        print(`attempt ${attempt}: ${error.reason}`);
    }
}
