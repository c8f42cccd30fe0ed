//! The tokens of a prelude.

use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// A name, a keyword or a mark. A name may start with `@` or `$`.
    Word(&'static str),
    Int(i64),
    Float(f64),
    Text(Rc<str>),
    /// A `///` comment.
    Summary(&'static str),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme {
    pub token: Token,
    /// The whole line that it is on, for messages.
    pub line: &'static str,
    pub starts_line: bool,
    /// It is at the left margin, and closes nothing.
    pub starts_item: bool,
}

const PAIRS: [&str; 9] = ["==", "!=", "<=", ">=", "&&", "||", "++", "+=", "-="];

pub(super) fn scan(prelude: &'static str) -> Vec<Lexeme> {
    let mut lexemes = Vec::new();
    for line in prelude.lines() {
        let mut rest = line.trim_start();
        let mut starts_line = true;
        while !rest.is_empty() && (rest.starts_with("///") || !rest.starts_with("//")) {
            let starts_item = rest.len() == line.len() && !rest.starts_with('}');
            let (token, length) = token(rest);
            lexemes.push(Lexeme {
                token,
                line,
                starts_line,
                starts_item,
            });
            rest = rest[length..].trim_start();
            starts_line = false;
        }
    }
    lexemes.push(Lexeme {
        token: Token::End,
        line: "",
        starts_line: true,
        starts_item: false,
    });
    lexemes
}

/// The token at the start of the text, and its length.
fn token(text: &'static str) -> (Token, usize) {
    let run =
        |belongs: fn(char) -> bool| 1 + text[1..].find(|c| !belongs(c)).unwrap_or(text.len() - 1);
    if let Some(summary) = text.strip_prefix("///") {
        return (Token::Summary(summary.trim()), text.len());
    }
    let length = match text.as_bytes()[0] {
        b'"' => return string(text),
        b'0'..=b'9' => {
            let digits = &text[..run(|c| c.is_ascii_digit() || c == '.' || c == 'e')];
            let float = || Token::Float(digits.parse().expect("a prelude's number is well formed"));
            return (
                digits.parse().map_or_else(|_| float(), Token::Int),
                digits.len(),
            );
        }
        b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'@' | b'$' => {
            run(|c| c.is_ascii_alphanumeric() || c == '_')
        }
        _ if PAIRS.iter().any(|pair| text.starts_with(pair)) => 2,
        _ => 1,
    };
    (Token::Word(&text[..length]), length)
}

fn string(text: &str) -> (Token, usize) {
    let mut content = String::new();
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        content.push(match character {
            '"' => return (Token::Text(content.into()), at + 1),
            '\\' => match characters.next() {
                Some((_, 'n')) => '\n',
                Some((_, 'r')) => '\r',
                Some((_, 't')) => '\t',
                Some((_, other)) => other,
                None => break,
            },
            other => other,
        });
    }
    panic!("a prelude's string is not closed: {text}")
}
