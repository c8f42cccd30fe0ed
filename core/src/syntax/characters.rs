//! Characters that word processors and web pages slip into source.

use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The error for a character that starts no token.
pub fn stray_character(character: char, span: Span) -> Diagnostic {
    let code = u32::from(character);
    match lookalike(character) {
        Some((name, advice)) => {
            Diagnostic::error(span, format!("unexpected {name} (U+{code:04X})")).with_help(advice)
        }
        None if character.is_control() => {
            Diagnostic::error(span, format!("unexpected control character U+{code:04X}"))
                .with_help("delete it")
        }
        None => Diagnostic::error(span, format!("unexpected character `{character}`")),
    }
}

/// The character's name, and what to type instead.
fn lookalike(character: char) -> Option<(&'static str, &'static str)> {
    const SPACE: &str = "type an ordinary space instead";
    const HYPHEN: &str = "type a hyphen `-` instead";
    Some(match character {
        '“' | '”' | '„' | '‟' => ("curly quote", "type a straight quote `\"` instead"),
        '«' | '»' | '″' | '＂' => ("typographic quote", "type a straight quote `\"` instead"),
        '‘' | '’' | '‚' | '′' | '´' => {
            ("curly quote", "type a straight quote `'` instead")
        }
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("no-break space", SPACE),
        '\u{2000}'..='\u{200a}' | '\u{205f}' | '\u{3000}' => ("typographic space", SPACE),
        '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' => ("zero-width space", "delete it"),
        '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            ("text direction mark", "delete it")
        }
        '\u{2028}' | '\u{2029}' | '\u{85}' => ("line separator", "type a line break instead"),
        '\u{ad}' => ("soft hyphen", "delete it"),
        '–' => ("en dash", HYPHEN),
        '—' => ("em dash", HYPHEN),
        '−' | '‐' | '‑' => ("typographic minus sign", HYPHEN),
        '×' => ("multiplication sign", "type `*` instead"),
        '÷' => ("division sign", "type `/` instead"),
        '…' => ("ellipsis", "type dots `.` instead"),
        '≤' => ("less-or-equal sign", "type `<=` instead"),
        '≥' => ("greater-or-equal sign", "type `>=` instead"),
        '≠' => ("not-equal sign", "type `!=` or `<>` instead"),
        '（' => ("full-width bracket", "type `(` instead"),
        '）' => ("full-width bracket", "type `)` instead"),
        '，' => ("full-width comma", "type `,` instead"),
        '：' => ("full-width colon", "type `:` instead"),
        '；' | '\u{37e}' => ("look-alike of a semicolon", "type `;` instead"),
        _ => return None,
    })
}
