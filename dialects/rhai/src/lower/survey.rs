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
        use Token::*;
        let mut survey = Self::default();
        for (index, (_, token, _)) in tokens.iter().enumerate() {
            let ahead = |distance: usize| tokens.get(index + distance).map(|(_, token, _)| token);
            match (token, ahead(1), ahead(2)) {
                (Import, ..) => survey.imports = true,
                (Name("eval"), ..) => survey.evaluates = true,
                (Name("is_shared"), ..) => survey.asks_is_shared = true,
                (Name(name), Some(Bang), _) => {
                    survey.called_in_scope.insert(name);
                }
                (Name("global"), Some(DoubleColon), Some(Name(name))) => {
                    survey.global_constants.insert(name);
                }
                (Name(key), Some(Colon), _)
                | (Dot | OptionalDot, Some(Name(key)), Some(Assign)) => {
                    survey.keys.insert(Cow::Borrowed(key));
                }
                (String(key) | Text(key), ..) => {
                    survey.keys.insert(key.clone());
                }
                _ => {}
            }
        }
        survey
    }
}
