//! Makes text that came from a script fit to show on a terminal.

const LONGEST_LINE: usize = 2000;
const MOST_LINES: usize = 200;
/// How many lines are kept at each end of a text that has too many.
const KEPT_LINES: usize = 25;
const CONTROL_PICTURES: u32 = 0x2400;

/// The text with its control characters made visible, its long lines cut short, and its middle
/// left out if it has very many lines.
pub fn printable(text: &str) -> String {
    let lines = text.split('\n');
    let count = lines.clone().count();
    let clip = |line| printable_line(line, LONGEST_LINE);
    let mut shown: Vec<String> = Vec::new();
    if count <= MOST_LINES {
        shown.extend(lines.map(clip));
    } else {
        shown.extend(lines.clone().take(KEPT_LINES).map(clip));
        shown.push(format!("… {} more lines …", count - 2 * KEPT_LINES));
        shown.extend(lines.skip(count - KEPT_LINES).map(clip));
    }
    shown.join("\n")
}

/// The text as one line of at most `longest` characters, and an ellipsis if there were more.
pub fn printable_line(text: &str, longest: usize) -> String {
    let mut characters = text.chars();
    let mut line: String = characters.by_ref().take(longest).map(visible).collect();
    if characters.next().is_some() {
        line.push('…');
    }
    line
}

/// One character stands for one, so that columns stay right.
pub(super) fn visible(character: char) -> char {
    let picture = match character {
        '\t' => Some(character),
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + u32::from(character)),
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => None,
        _ => Some(character),
    };
    picture.unwrap_or(char::REPLACEMENT_CHARACTER)
}
