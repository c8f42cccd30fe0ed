//! Perl's patterns, which a device takes.

/// Rewrites what Perl's patterns mean otherwise than Rust's: `\d` and `\w` are ASCII, any escaped
/// punctuation is itself, and a class has no set operations and no nested classes.
pub(super) fn to_rust(pattern: &str) -> String {
    let mut rust = String::with_capacity(pattern.len());
    let mut characters = pattern.chars().peekable();
    let mut in_class = false;
    while let Some(character) = characters.next() {
        match (character, in_class) {
            ('\\', _) => {
                let escaped = characters.next();
                match escaped.and_then(ascii_class) {
                    Some(class) => rust.push_str(class),
                    None if matches!(escaped, Some('<' | '>')) => rust.extend(escaped),
                    None => rust.extend(Some('\\').into_iter().chain(escaped)),
                }
                let is_class = escaped.is_some_and(|it| "dDwWsS".contains(it));
                if in_class && is_class && characters.next_if_eq(&'-').is_some() {
                    rust.push_str("\\-");
                }
            }
            ('[', false) => {
                in_class = true;
                rust.push('[');
                rust.extend(characters.next_if_eq(&'^'));
                rust.extend(characters.next_if_eq(&']').map(|_| "\\]"));
            }
            ('[', true) if characters.peek() == Some(&':') => {
                rust.push('[');
                rust.extend(characters.by_ref().take_while(|it| *it != ']'));
                rust.push(']');
            }
            ('[' | '&' | '~' | ' ' | '#', true) => {
                rust.push_str(&format!("\\x{:02X}", u32::from(character)))
            }
            (']', true) => {
                in_class = false;
                rust.push(']');
            }
            _ => rust.push(character),
        }
    }
    rust
}

fn ascii_class(letter: char) -> Option<&'static str> {
    Some(match letter {
        'd' => "[0-9]",
        'D' => "[^0-9]",
        'w' => "[0-9A-Za-z_]",
        'W' => "[^0-9A-Za-z_]",
        _ => return None,
    })
}
