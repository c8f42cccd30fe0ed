//! The tokens of Viper IL, a line at a time.

use std::rc::Rc;

use logos::{Lexer, Logos};
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::SourceFile;
use rethrow_core::syntax::Spanned;
use rethrow_core::tree::Comment;

use crate::lexer::literal::{self, LexError};

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"[ \t\r]+", error = LexError)]
// A sign inside a name is always followed by more of it, which keeps the `-` of `->` out.
#[logos(subpattern name = r"[-+]?[A-Za-z0-9_.$]([-+]?[A-Za-z0-9_.$#!%&])*")]
pub(super) enum Token<'s> {
    #[regex("(?&name)")]
    Word(&'s str),
    #[regex("@(?&name)", without_sigil)]
    Global(&'s str),
    #[regex("%(?&name)", without_sigil)]
    Register(&'s str),
    #[regex(r"\^(?&name)", without_sigil)]
    Label(&'s str),
    #[token("\"", literal::string)]
    String(Rc<str>),
    #[regex(";|#|//")]
    Comment,
    #[token("(")]
    LeftParen,
    #[token(")")]
    RightParen,
    #[token("{")]
    LeftBrace,
    #[token("}")]
    RightBrace,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("=")]
    Equal,
    #[token("->")]
    Arrow,

    /// A word that acts as a keyword where it stands.
    Keyword(&'s str),
    /// Goes before the line that opens a block.
    Header,
    End,
    /// Stands where an error has been reported.
    Invalid,
}

fn without_sigil<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> &'s str {
    &lexer.slice()[1..]
}

pub(super) fn lex<'s>(
    file: &'s SourceFile,
    errors: &mut Vec<Diagnostic>,
    comments: &mut Vec<Comment>,
) -> impl Iterator<Item = Spanned<Token<'s>>> {
    let mut start = 0;
    file.text.split('\n').flat_map(move |text| {
        let line = read_line(file, start, text, errors, comments);
        start += text.len() + 1;
        line
    })
}

fn read_line<'s>(
    file: &SourceFile,
    start: usize,
    text: &'s str,
    errors: &mut Vec<Diagnostic>,
    comments: &mut Vec<Comment>,
) -> Vec<Spanned<Token<'s>>> {
    let mut line = Vec::new();
    for (result, range) in Token::lexer(text).spanned() {
        let span = file.span(start + range.start..start + range.end);
        match result {
            Ok(Token::Comment) => {
                comments.push(Comment {
                    text: text[range.end..].to_owned(),
                    span: file.span(start + range.start..start + text.len()),
                });
                break;
            }
            Ok(token) => line.push((span.start, token, span.end)),
            Err(error) => {
                errors.push(error.diagnose(&text[range], span));
                line.push((span.start, Token::Invalid, span.end));
                break;
            }
        }
    }
    let Some(&(first, ..)) = line.first() else {
        return line;
    };
    if matches!(line.last(), Some((_, Token::Colon, _))) {
        line.insert(0, (first, Token::Header, first));
    }
    mark_keywords(&mut line);
    let end = file.base + (start + text.len()) as u32;
    line.push((end, Token::End, end));
    line
}

fn mark_keywords(line: &mut [Spanned<Token>]) {
    for index in 0..line.len() {
        let Token::Word(word) = line[index].1 else {
            continue;
        };
        let previous = line[..index].last().map(|(_, token, _)| token);
        let before_name = matches!(
            line.get(index + 1),
            Some((_, Token::Word(_) | Token::Label(_), _))
        );
        let is_keyword = match word {
            "il" | "target" | "extern" | "global" | "func" | ".loc" => previous.is_none(),
            "const" => previous == Some(&Token::Keyword("global")),
            "handler" => previous == Some(&Token::Header) && before_name,
            "label" => before_name,
            _ => false,
        };
        if is_keyword {
            line[index].1 = Token::Keyword(word);
        }
    }
}
