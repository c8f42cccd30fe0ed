//! Expressions as text, with no more brackets than they need.

use std::fmt;

/// A literal whose items take more columns than this gets a line for each.
const WIDTH: usize = 100;

#[derive(Clone, Debug)]
pub struct Phrase {
    pub text: String,
    /// How tightly its outermost operator binds. A target numbers its own levels from 0 up.
    pub level: u8,
}

impl Phrase {
    /// The level of a name, a call or anything in brackets.
    pub const ATOM: u8 = u8::MAX;

    pub fn new(text: impl Into<String>, level: u8) -> Self {
        Self {
            text: text.into(),
            level,
        }
    }

    pub fn atom(text: impl Into<String>) -> Self {
        Self::new(text, Self::ATOM)
    }

    /// A number, whose minus sign binds at this level.
    pub fn number(text: String, sign_level: u8) -> Self {
        if text.starts_with('-') {
            Self::new(text, sign_level)
        } else {
            Self::atom(text)
        }
    }

    pub fn call(callee: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        let arguments: Vec<String> = arguments
            .into_iter()
            .map(|argument| argument.text)
            .collect();
        Self::atom(format!("{callee}({})", arguments.join(", ")))
    }

    /// Strings joined by a `+` of this level.
    pub fn joined(texts: impl IntoIterator<Item = Self>, level: u8) -> Self {
        let mut texts = texts.into_iter();
        let mut all = texts.next().unwrap_or(Self::atom("\"\""));
        for next in texts {
            if all.level < level {
                all.text = all.at(level);
            }
            all.text += " + ";
            all.text += &next.at(level + 1);
            all.level = level;
        }
        all
    }

    /// A string for a target that cannot write some characters between quotes. Each of those is a
    /// call of the function `by_code`, joined in by a `+` of this level.
    pub fn spliced(
        text: &str,
        is_odd: fn(char) -> bool,
        quoted: fn(&str) -> String,
        by_code: &str,
        level: u8,
    ) -> Self {
        let mut pieces = Vec::new();
        for run in text.split_inclusive(is_odd) {
            let plain = run.trim_end_matches(is_odd);
            if !plain.is_empty() {
                pieces.push(quoted(plain));
            }
            let odd = run[plain.len()..].chars();
            pieces.extend(odd.map(|character| format!("{by_code}({})", u32::from(character))));
        }
        Self::joined(pieces.into_iter().map(Self::atom), level)
    }

    /// Its text, where something that binds at least this tightly is wanted.
    pub fn at(&self, level: u8) -> String {
        if self.level < level {
            format!("({})", self.text)
        } else {
            self.text.clone()
        }
    }

    /// An operator that groups to the left.
    pub fn infix(&self, operator: &str, level: u8, right: &Self) -> Self {
        Self::new(
            format!("{} {operator} {}", self.at(level), right.at(level + 1)),
            level,
        )
    }

    /// An operator that takes brackets on either side, such as a comparison.
    pub fn unchained(&self, operator: &str, level: u8, right: &Self) -> Self {
        let left = self.at(level + 1);
        let right = right.at(level + 1);
        Self::new(format!("{left} {operator} {right}"), level)
    }

    pub fn prefix(&self, operator: &str, level: u8) -> Self {
        Self::new(format!("{operator}{}", self.at(level + 1)), level)
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Escapes quotes, backslashes, tabs and line ends as C does. `control` spells the other control
/// characters.
pub fn escape(text: &str, control: fn(char) -> String) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => escaped.extend(character.escape_default()),
            _ if character.is_control() => escaped += &control(character),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Puts operands in the places `{0}`, `{1}`... of a template. A place that is a whole argument or
/// index takes any phrase as it is; any other takes an atom.
pub fn fill(template: &str, operands: &[Phrase]) -> String {
    let mut text = String::new();
    let mut rest = template;
    while let Some((before, after)) = rest.split_once('{') {
        text.push_str(before);
        let place = after.split_once('}').and_then(|(number, after)| {
            Some((operands.get(number.parse::<usize>().ok()?)?, after))
        });
        rest = match place {
            Some((operand, after)) => {
                let is_whole = text.trim_end().ends_with(['(', '[', ','])
                    && after.starts_with([')', ']', ',']);
                text.push_str(&operand.at(if is_whole { 0 } else { Phrase::ATOM }));
                after
            }
            None => {
                text.push('{');
                after
            }
        };
    }
    text + rest
}

/// Items between brackets. If they are long, lines are broken, with a tab for each level of
/// indentation, which [`Page::line`](super::Page::line) replaces.
pub fn listed(open: &str, items: &[String], close: &str) -> Phrase {
    let joined = items.join(", ");
    if joined.len() <= WIDTH && !joined.contains('\n') {
        return Phrase::atom(format!("{open}{joined}{close}"));
    }
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line)
                if item.len() < WIDTH / 2
                    && line.len() + item.len() < WIDTH
                    && !line.contains('\n') =>
            {
                *line = format!("{line}, {item}")
            }
            _ => lines.push(item.replace('\n', "\n\t")),
        }
    }
    Phrase::atom(format!(
        "{}\n\t{}\n{}",
        open.trim_end(),
        lines.join(",\n\t"),
        close.trim_start()
    ))
}
