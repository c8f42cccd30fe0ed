//! The token stream. It settles what depends on a token's neighbours: which line ends separate
//! statements, which words are keywords, and whether a bracket starts an operand or extends one.

mod literal;
mod scanner;
mod token;
mod words;

use rethrow_core::source::{Offset, SourceFile, Span};
use rethrow_core::syntax::{Nesting, Spanned};

pub(crate) use literal::unescape;
pub(crate) use scanner::Lexed;
pub(crate) use token::Token;

/// What a text is read as.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Statements,
    /// One expression, read as if it stood in parentheses.
    Expression,
}

/// The tokens always end in a separator, so that the last statement is like any other.
pub(crate) fn lex(file: &SourceFile, goal: Goal) -> Lexed<'_> {
    let mut lexed = scanner::scan(file);
    let Span { start, end } = file.whole();
    if goal == Goal::Expression {
        lexed.tokens.insert(0, (start, Token::OpenGroup, start));
        lexed.tokens.push((end, Token::CloseParenthesis, end));
    }
    let mut stream = Stream {
        rest: &lexed.tokens,
        tokens: Vec::with_capacity(lexed.tokens.len() + 1),
        brackets: Vec::new(),
        open_withs: 0,
    };
    while let Some((start, token, end)) = stream.take() {
        stream.place(start, token, end);
    }
    let mut tokens = stream.tokens;
    tokens.push((end, Token::Separator, end));
    lexed.tokens = tokens;
    lexed.limit_nesting();
    lexed
}

impl Lexed<'_> {
    /// Blocks have no one opening token, so they are counted later, on the tree.
    fn limit_nesting(&mut self) {
        use Token::*;
        let mut nesting = Nesting::default();
        for &(start, token, end) in &self.tokens {
            match token {
                OpenArguments | OpenGroup | OpenIndex | OpenList | OpenDictionary | TextHead(_) => {
                    if let Err(error) = nesting.open(Span::new(start, end)) {
                        self.errors.push(*error);
                        self.tokens.clear();
                        return;
                    }
                }
                CloseParenthesis | CloseBracket | CloseDictionary | TextTail(_) => nesting.close(),
                Separator => nesting = Nesting::default(),
                _ => {}
            }
        }
    }
}

/// An open bracket of an expression.
#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    Index,
    List,
    Dictionary,
    /// A parenthesis, or the hole of a string.
    Round,
}

#[derive(Clone, Copy)]
struct Open {
    bracket: Bracket,
    /// Whether this bracket or one around it is round, so that line ends mean nothing.
    joins_lines: bool,
}

struct Stream<'a, 's> {
    rest: &'a [Spanned<Token<'s>>],
    tokens: Vec<Spanned<Token<'s>>>,
    brackets: Vec<Open>,
    open_withs: usize,
}

impl<'s> Stream<'_, 's> {
    fn take(&mut self) -> Option<Spanned<Token<'s>>> {
        self.rest.split_off_first().copied()
    }

    fn next(&self) -> Token<'s> {
        self.rest.first().map_or(Token::LineEnd, |next| next.1)
    }

    fn previous(&self) -> Token<'s> {
        self.tokens.last().map_or(Token::Separator, |last| last.1)
    }

    fn innermost(&self) -> Option<Bracket> {
        self.brackets.last().map(|open| open.bracket)
    }

    fn joins_lines(&self) -> bool {
        self.brackets.last().is_some_and(|open| open.joins_lines)
    }

    fn place(&mut self, start: Offset, token: Token<'s>, end: Offset) {
        let (token, end) = match token {
            Token::Name("_") if self.next() == Token::LineEnd => {
                self.take();
                return;
            }
            Token::LineEnd if !self.line_end_separates() => return,
            Token::Separator if self.is_beside_item() => return,
            Token::LineEnd => (Token::Separator, end),
            Token::Name(word) => self.word(word, end),
            mark => (self.mark(mark), end),
        };
        self.track(token);
        self.tokens.push((start, token, end));
    }

    /// Takes a whole run of line ends, which is at most one separator.
    fn line_end_separates(&mut self) -> bool {
        let next_line_continues = match self.next() {
            Token::Plus | Token::Minus | Token::Star | Token::Slash | Token::Comma => true,
            Token::Dot => self.open_withs == 0,
            _ => false,
        };
        while let [(_, Token::LineEnd, _), rest @ ..] = self.rest {
            self.rest = rest;
        }
        // A statement's keyword ends an unfinished line, so that one mistake spoils only that line.
        if let Token::Name(word) = self.next()
            && !matches!(self.previous(), Token::Dot | Token::LeadingDot)
            && let Some(keyword) = Token::keyword(word)
            && (keyword.starts_statement() || keyword.ends_section())
        {
            return true;
        }
        !(next_line_continues
            || self.joins_lines()
            || self.previous().continues_line()
            || self.is_beside_item())
    }

    /// Whether this is the start or the end of an item of a list or dictionary literal.
    fn is_beside_item(&self) -> bool {
        use Token::*;
        matches!(self.innermost(), Some(Bracket::List | Bracket::Dictionary))
            && (matches!(self.previous(), OpenList | OpenDictionary | Comma)
                || matches!(
                    self.next(),
                    Comma | CloseBracket | CloseBlock | LineEnd | Separator
                ))
    }

    fn mark(&self, token: Token<'s>) -> Token<'s> {
        let starts_operand = !self.previous().ends_operand();
        let in_dictionary = self.innermost() == Some(Bracket::Dictionary);
        match token {
            Token::OpenArguments if starts_operand => Token::OpenGroup,
            Token::OpenIndex if starts_operand => Token::OpenList,
            Token::Minus if starts_operand => Token::Negate,
            Token::Dot if starts_operand => Token::LeadingDot,
            Token::OpenBlock if self.previous().wants_operand() => Token::OpenDictionary,
            Token::CloseBlock if in_dictionary => Token::CloseDictionary,
            Token::Colon if !in_dictionary => Token::Separator,
            _ => token,
        }
    }

    /// The token that starts with a word, and where it ends.
    fn word(&mut self, word: &'s str, end: Offset) -> (Token<'s>, Offset) {
        let is_member = matches!(self.previous(), Token::Dot | Token::LeadingDot);
        match Token::keyword(word) {
            Some(keyword) if is_member && keyword.can_name_member() => (Token::Name(word), end),
            Some(keyword) => self.fuse(keyword, word).unwrap_or((keyword, end)),
            None => match self.rest.first() {
                Some(&(colon, Token::Colon, colon_end)) if colon == end => {
                    self.take();
                    (Token::LabelName(word), colon_end)
                }
                _ if self.is_bare_sleep(word) => (Token::Sleep, end),
                _ => (Token::Name(word), end),
            },
        }
    }

    /// Joins a keyword with the word after it, which might else start the next statement.
    fn fuse(&mut self, keyword: Token<'s>, spelling: &str) -> Option<(Token<'s>, Offset)> {
        let &(_, Token::Name(word), end) = self.rest.first()? else {
            return None;
        };
        let is_label = matches!(self.rest.get(1), Some(&(colon, Token::Colon, _)) if colon == end);
        let is_name = !is_label && word != "_" && Token::keyword(word).is_none();
        let fused = match keyword {
            Token::End if spelling.eq_ignore_ascii_case("END") => Token::end_of(word)?,
            Token::Catch(_) if is_name => Token::Catch(Some(word)),
            Token::Next if is_name => Token::Next,
            _ => return None,
        };
        self.take();
        Some((fused, end))
    }

    fn is_bare_sleep(&self, word: &str) -> bool {
        use Token::*;
        let operand_follows = match self.next() {
            Name(next) => matches!(
                Token::keyword(next),
                None | Some(Not | True | False | Null | Eval)
            ),
            next => matches!(next, Number(_) | Text(_) | TextHead(_) | Minus),
        };
        word.eq_ignore_ascii_case("SLEEP") && operand_follows && !self.previous().wants_operand()
    }

    fn track(&mut self, token: Token<'s>) {
        use Token::*;
        match token {
            OpenArguments | OpenGroup | TextHead(_) => self.open(Bracket::Round),
            OpenIndex => self.open(Bracket::Index),
            OpenList => self.open(Bracket::List),
            OpenDictionary => self.open(Bracket::Dictionary),
            CloseParenthesis | CloseBracket | CloseDictionary | TextTail(_) => {
                self.brackets.pop();
            }
            Separator => self.brackets.clear(),
            With => self.open_withs += 1,
            EndWith => self.open_withs = self.open_withs.saturating_sub(1),
            _ => {}
        }
    }

    fn open(&mut self, bracket: Bracket) {
        let joins_lines = bracket == Bracket::Round || self.joins_lines();
        self.brackets.push(Open {
            bracket,
            joins_lines,
        });
    }
}
