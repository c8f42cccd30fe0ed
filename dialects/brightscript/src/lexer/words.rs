//! Decides what a word is where it stands: a keyword, a name or a label.

use super::blocks::Open;
use super::{Lexer, Token};

/// Words that are keywords wherever they stand, except as members and keys.
const RESERVED: &[(&str, Token<'static>)] = &[
    ("and", Token::And),
    ("dim", Token::Dim),
    ("each", Token::Unusable),
    ("else", Token::Else),
    ("elseif", Token::ElseIf),
    ("end", Token::End),
    ("endfor", Token::EndFor),
    ("endfunction", Token::EndFunction),
    ("endif", Token::EndIf),
    ("endsub", Token::EndSub),
    ("endtry", Token::EndTry),
    ("endwhile", Token::EndWhile),
    ("exit", Token::Unusable),
    ("exitwhile", Token::ExitWhile),
    ("false", Token::False),
    ("for", Token::For),
    ("function", Token::Function),
    ("goto", Token::Goto),
    ("if", Token::If),
    ("invalid", Token::Invalid),
    ("let", Token::Let),
    ("line_num", Token::LineNum),
    ("mod", Token::Mod),
    ("next", Token::Next),
    ("not", Token::Not),
    ("or", Token::Or),
    ("print", Token::Print),
    ("return", Token::Return),
    ("step", Token::Step),
    ("stop", Token::Stop),
    ("sub", Token::Sub),
    ("then", Token::Then),
    ("throw", Token::Throw),
    ("to", Token::To),
    ("true", Token::True),
    ("while", Token::While),
];

const PAIRS: &[(&str, &str, Token<'static>)] = &[
    ("continue", "for", Token::ContinueFor),
    ("continue", "while", Token::ContinueWhile),
    ("else", "if", Token::ElseIf),
    ("end", "for", Token::EndFor),
    ("end", "function", Token::EndFunction),
    ("end", "if", Token::EndIf),
    ("end", "sub", Token::EndSub),
    ("end", "try", Token::EndTry),
    ("end", "while", Token::EndWhile),
    ("exit", "for", Token::ExitFor),
    ("exit", "while", Token::ExitWhile),
    ("for", "each", Token::ForEach),
];

impl Token<'_> {
    pub(super) fn reserved(word: &str) -> Option<Self> {
        RESERVED
            .iter()
            .find(|(keyword, _)| word.eq_ignore_ascii_case(keyword))
            .map(|(_, token)| *token)
    }

    fn two_word_keyword(first: &str, second: &str) -> Option<Self> {
        PAIRS
            .iter()
            .find(|(a, b, _)| first.eq_ignore_ascii_case(a) && second.eq_ignore_ascii_case(b))
            .map(|(_, _, token)| *token)
    }
}

impl<'s> Lexer<'s> {
    /// Classifies the word just read, taking the next word too if the two make one keyword.
    pub(super) fn word(&mut self, word: &'s str) -> Token<'s> {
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
    pub(super) fn label(&self, name: &'s str) -> Option<Token<'s>> {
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

    fn positional_keyword(&self, word: &str, next: Option<Token>) -> Option<Token<'s>> {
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
