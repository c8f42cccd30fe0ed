//! Decides what a word is where it stands: a keyword, a name or a label.

use super::blocks::Open;
use super::{Lexer, Token};

impl<'src> Lexer<'src> {
    /// Classifies the word just read, taking the next word too if the two make one keyword.
    pub(super) fn word(&mut self, word: &'src str) -> Token<'src> {
        let (next, next_range) = self.token_at(self.offset);
        if self.wants_name(next) {
            return Token::Name(word);
        }
        if word.eq_ignore_ascii_case("rem") {
            return Token::Comment;
        }
        if let Some(Token::Name(second)) = next
            && let Some(keyword) = Token::two_word_keyword(word, second)
        {
            self.offset = next_range.end;
            return keyword;
        }
        Token::reserved(word)
            .or_else(|| self.positional_keyword(word, next))
            .or_else(|| self.label(word))
            .unwrap_or(Token::Name(word))
    }

    /// The label that the name or number just read is, if only a colon shares its line.
    pub(super) fn label(&self, name: &'src str) -> Option<Token<'src>> {
        if self.previous != Token::Newline {
            return None;
        }
        let (next, colon) = self.token_at(self.offset);
        let is_label = next == Some(Token::Colon) && self.line_ends_at(colon.end);
        is_label.then_some(Token::Label(name))
    }

    /// Any word may be a member, a key or a type.
    fn wants_name(&self, next: Option<Token>) -> bool {
        use Token::*;
        match self.previous {
            Dot | OptionalDot | At | OptionalAt | As => true,
            OpenBrace | Comma => {
                self.blocks.innermost() == Some(Open::Table) && next == Some(Colon)
            }
            _ => false,
        }
    }

    fn positional_keyword(&self, word: &str, next: Option<Token>) -> Option<Token<'src>> {
        use Token::*;
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        let before_word = matches!(next, Some(Name(_)));
        if is("in") && self.before_previous == ForEach {
            return Some(In);
        }
        if is("as") && before_word && self.previous.ends_operand() {
            return Some(As);
        }
        if is("library") && matches!(next, Some(String(_))) && self.at_statement_start() {
            return Some(Library);
        }
        // A variable of this name would go on with an operator or a bracket.
        let is_bare = before_word || matches!(next, None | Some(Newline | Colon | Comment | Print));
        if !is_bare || !self.at_statement_start() {
            return None;
        }
        is("try").then_some(Try).or(is("catch").then_some(Catch))
    }
}
