fn reserve(seats) {
    if seats > 3 { throw "sold out"; }
}

try {
    reserve(5);
} catch (problem) {
    if problem == "sold out" { print("try tomorrow"); } else { print("call support"); }
}
