//! Reads one line, and settles the tokens that depend on their neighbours.

use std::mem;
use std::ops::Range;

use logos::Logos;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Span};
use rethrow_core::syntax::Spanned;
use rethrow_core::tree::Comment;

use super::token::{Names, Token};
use crate::ast::LabelKey;

#[derive(Default)]
pub(crate) struct LineReader {
    pub tokens: Vec<Spanned<Token>>,
    names: Names,
    inside_print: bool,
}

impl LineReader {
    /// Reads a range of a file into `tokens`, and gives its comment.
    pub fn read(
        &mut self,
        file: &SourceFile,
        line: Range<usize>,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Comment> {
        let mut lexer =
            Token::lexer_with_extras(&file.text[line.clone()], mem::take(&mut self.names));
        let mut comment = None;
        let mut has_error = false;
        self.inside_print = false;
        while let Some(result) = lexer.next() {
            let span = file.span(line.start + lexer.span().start..line.start + lexer.span().end);
            let token = match result {
                Ok(Token::Remark) => {
                    let text = lexer.remainder().to_owned();
                    let span = span.to(file.span(line.end..line.end));
                    comment = Some(Comment { text, span });
                    break;
                }
                Ok(token) => supported(token, lexer.slice(), span),
                Err(error) => Err(Box::new(error.diagnose(lexer.slice(), span))),
            };
            let token = token.unwrap_or_else(|error| {
                if !mem::replace(&mut has_error, true) {
                    errors.push(*error);
                }
                Token::Invalid
            });
            self.add(token, span);
        }
        self.names = lexer.extras;
        comment
    }

    fn add(&mut self, token: Token, span: Span) {
        if let Some(merged) = self.merge(&token) {
            if let Some((start, ..)) = self.tokens.pop() {
                self.tokens.push((start, merged, span.end));
            }
            return;
        }
        let previous = self.tokens.last().map(|(_, token, _)| token);
        let token = match (previous, token) {
            (None, Token::Integer(number)) => Token::Label(LabelKey::Number(number)),
            (Some(Token::Resume), Token::Next) => Token::Next,
            (_, Token::Next) => Token::EndFor,
            (_, token) => token,
        };
        if self.inside_print && previous.is_some_and(|previous| are_two_items(previous, &token)) {
            self.tokens.push((span.start, Token::Semicolon, span.start));
        }
        match token {
            Token::Print => self.inside_print = true,
            Token::Break | Token::Else | Token::ElseIf | Token::Hash => self.inside_print = false,
            Token::Name(_) | Token::BuiltIn(_) => self.mark_call(),
            _ => {}
        }
        self.tokens.push((span.start, token, span.end));
    }

    /// The one token that the last token and this one make.
    fn merge(&self, token: &Token) -> Option<Token> {
        let ((_, previous, _), before) = self.tokens.split_last()?;
        let starts_line = matches!(before, [] | [(_, Token::Label(LabelKey::Number(_)), _)]);
        Some(match (previous, token) {
            (Token::Name(name), Token::Break) if starts_line => {
                Token::Label(LabelKey::Name(name.clone()))
            }
            (Token::Name(name), Token::Input) if &**name == "LINE" => Token::LineInput,
            (Token::End, Token::If) => Token::EndIf,
            (Token::End, Token::Select) => Token::EndSelect,
            (Token::End, Token::Sub) => Token::EndSub,
            (Token::End, Token::Function) => Token::EndFunction,
            (Token::Else, Token::If) => Token::ElseIf,
            (Token::Case, Token::Else) => Token::CaseElse,
            (Token::Select, Token::Case) => Token::SelectCase,
            _ => return None,
        })
    }

    /// `CALL` is a keyword only where another name follows it.
    fn mark_call(&mut self) {
        if let Some((_, previous, _)) = self.tokens.last_mut()
            && matches!(previous, Token::Name(name) if &**name == "CALL")
        {
            *previous = Token::Call;
        }
    }
}

fn supported(token: Token, spelling: &str, span: Span) -> Result<Token, Box<Diagnostic>> {
    let feature = match token {
        Token::ObjectWord => "classes, types and namespaces",
        Token::TerminalWord => "terminal control",
        _ => return Ok(token),
    };
    let error = Diagnostic::error(span, format!("`{spelling}` is not supported"))
        .with_help(format!("the word is reserved for Viper's {feature}"));
    Err(Box::new(error))
}

fn are_two_items(left: &Token, right: &Token) -> bool {
    use Token::{BuiltIn, Double, False, Integer, LeftParen, Name, Not, RightParen, String, True};
    let is_literal =
        |token: &Token| matches!(token, Integer(_) | Double(_) | String(_) | True | False);
    let starts_item = is_literal(right) || matches!(right, Name(_) | BuiltIn(_) | Not);
    match left {
        Name(_) => starts_item,
        _ => (is_literal(left) || *left == RightParen) && (starts_item || *right == LeftParen),
    }
}
