//! Colours source by its looks. It needs no parser, so it also serves a script that is rejected.

use serde::Serialize;

/// Words that throw, catch or resume in some dialect, which the page makes stand out.
const EXCEPTION_WORDS: &str = "catch endtry error finally raise resume throw try";
const KEYWORDS: &str = "and as begin break case const continue dim do each else elseif end endif \
    enum exit export false fn for func function gosub goto if import in invalid let loop match mod \
    new next nil not null on or print println private pub return select step struct sub switch \
    then to true until var wend while with";

/// As much of a dialect's lexical rules as colouring takes.
struct Look {
    line_comments: &'static [&'static str],
    has_block_comments: bool,
    quotes: &'static [char],
    has_escapes: bool,
    /// Keywords ignore case, and `REM` starts a comment.
    is_basic: bool,
}

#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct Token<'a> {
    /// A class of the page's style sheet, or empty.
    class: &'static str,
    text: &'a str,
}

/// The tokens of each line.
pub fn lines<'a>(text: &'a str, dialect: &str) -> Vec<Vec<Token<'a>>> {
    let look = Look::of(dialect);
    let (mut lines, mut line) = (Vec::new(), Vec::new());
    let mut rest = text;
    while !rest.is_empty() {
        let (class, length) = look.first_token(rest);
        for (index, text) in rest[..length].split('\n').enumerate() {
            if index > 0 {
                lines.push(std::mem::take(&mut line));
            }
            if !text.is_empty() {
                line.push(Token { class, text });
            }
        }
        rest = &rest[length..];
    }
    if !line.is_empty() {
        lines.push(line);
    }
    lines
}

impl Look {
    fn of(dialect: &str) -> Self {
        let line_comments: &[&str] = match dialect {
            "basil" => &["'", "//", "#"],
            "muse" => &["#"],
            "rhai" => &["//"],
            "viper-il" => &["#", "//"],
            _ => &["'"],
        };
        Self {
            line_comments,
            has_block_comments: dialect == "rhai",
            quotes: if dialect == "rhai" {
                &['"', '`', '\'']
            } else {
                &['"']
            },
            has_escapes: dialect != "brightscript",
            is_basic: line_comments.contains(&"'"),
        }
    }

    /// Its class and its length, which is never zero.
    fn first_token(&self, text: &str) -> (&'static str, usize) {
        let up_to = |end: Option<usize>| end.unwrap_or(text.len());
        let word = &text[..up_to(text.find(|it: char| !it.is_alphanumeric() && it != '_'))];
        let is_word =
            |other: &str| word == other || (self.is_basic && word.eq_ignore_ascii_case(other));
        let first = text.chars().next().unwrap_or_default();
        if self.line_comments.iter().any(|it| text.starts_with(it))
            || (self.is_basic && is_word("rem"))
        {
            ("comment", up_to(text.find('\n')))
        } else if self.has_block_comments && text.starts_with("/*") {
            ("comment", up_to(text.find("*/").map(|end| end + 2)))
        } else if self.quotes.contains(&first) {
            ("string", self.string_length(text, first))
        } else if first.is_ascii_digit() {
            ("number", word.len())
        } else if word.is_empty() {
            let blanks = text.len() - text.trim_start().len();
            ("", blanks.max(first.len_utf8()))
        } else if EXCEPTION_WORDS.split(' ').any(is_word) {
            ("exceptional", word.len())
        } else if KEYWORDS.split(' ').any(is_word) {
            ("keyword", word.len())
        } else {
            ("", word.len())
        }
    }

    fn string_length(&self, text: &str, quote: char) -> usize {
        let mut characters = text.char_indices().skip(1);
        while let Some((index, character)) = characters.next() {
            match character {
                '\\' if self.has_escapes => _ = characters.next(),
                '\n' if self.is_basic => return index,
                _ if character == quote => return index + 1,
                _ => {}
            }
        }
        text.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_mark_in_a_string_starts_no_comment() {
        let lines = lines("THROW \"it's\" ' why\nx", "brightscript");
        let classes: Vec<_> = lines[0].iter().map(|token| token.class).collect();
        assert_eq!(classes, ["exceptional", "", "string", "", "comment"]);
        assert_eq!(
            lines[1],
            [Token {
                class: "",
                text: "x"
            }]
        );
    }
}
