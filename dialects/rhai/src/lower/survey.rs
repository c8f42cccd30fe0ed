//! Which costly features a script mentions, so that the others are lowered without them.

use std::borrow::Cow;

use foldhash::HashSet;
use rethrow_core::syntax::Spanned;

use crate::lexer::Token;

#[derive(Default)]
pub(super) struct Survey<'s> {
    pub evaluates: bool,
    pub imports: bool,
    pub asks_is_shared: bool,
    /// Each `f` of `f!(...)`.
    pub called_in_scope: HashSet<&'s str>,
    /// Each `X` of `global::X`.
    pub global_constants: HashSet<&'s str>,
    /// Every text under which the script might store a function in a map.
    pub keys: HashSet<Cow<'s, str>>,
}

impl<'s> Survey<'s> {
    pub(super) fn of(tokens: Vec<Spanned<Token<'s>>>) -> Self {
        let mut survey = Self::default();
        for (index, (_, token, _)) in tokens.iter().enumerate() {
            let ahead = |distance: usize| tokens.get(index + distance).map(|(_, token, _)| token);
            match (token, ahead(1), ahead(2)) {
                (Token::Import, ..) => survey.imports = true,
                (Token::Name("eval"), ..) => survey.evaluates = true,
                (Token::Name("is_shared"), ..) => survey.asks_is_shared = true,
                (Token::Name(name), Some(Token::Bang), _) => {
                    survey.called_in_scope.insert(name);
                }
                (Token::Name("global"), Some(Token::DoubleColon), Some(Token::Name(name))) => {
                    survey.global_constants.insert(name);
                }
                (Token::Name(key), Some(Token::Colon), _)
                | (Token::Dot | Token::OptionalDot, Some(Token::Name(key)), Some(Token::Assign)) => {
                    survey.keys.insert(Cow::Borrowed(key));
                }
                (Token::String(key) | Token::Text(key), ..) => {
                    survey.keys.insert(key.clone());
                }
                _ => {}
            }
        }
        survey
    }
}
