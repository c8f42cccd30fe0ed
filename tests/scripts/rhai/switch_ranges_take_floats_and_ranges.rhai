for x in [4.5, 5, 5.0, 6, 1..5, "a"] {
    print(switch x { 1..5 => "below", 5..=5 => "five", 6.. => "above", _ => "other" });
}
