//! Runs the grammar, and reports every syntax error of a module at once.

use lalrpop_util::lalrpop_mod;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Sources};
use rethrow_core::syntax::{Group, Vocabulary};
use rethrow_core::tree::Comment;

use super::ast::Item;
use super::lexer::{self, Token};
use crate::parse::Mistakes;

lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic)]
    grammar,
    "/il/grammar.rs"
);

static VOCABULARY: Vocabulary = Vocabulary {
    groups: &[
        Group {
            name: "an operand",
            witnesses: &["a register", "a string"],
            members: "a_word a_label a_global_name label",
        },
        Group {
            name: "an instruction",
            witnesses: &["a word", ".loc"],
            members: "a_register",
        },
    ],
};

pub fn parse<'s>(
    file: &'s SourceFile,
    sources: &Sources,
) -> Result<(Vec<Item<'s>>, Vec<Comment>), Vec<Diagnostic>> {
    let (mut mistakes, mut errors) = (Mistakes::new(), Vec::new());
    let mut comments = Vec::new();
    let tokens = lexer::tokens(file, &mut errors, &mut comments).map(Ok);
    let parsed = grammar::ModuleParser::new().parse(&mut mistakes, tokens);
    let items = mistakes.conclude(parsed, errors, &Token::Invalid, |error| {
        VOCABULARY.diagnose(error, sources)
    })?;
    Ok((items, comments))
}
