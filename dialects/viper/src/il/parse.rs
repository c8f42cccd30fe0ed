//! Runs the lexer and the grammar, and words what they object to.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Sources};
use rethrow_core::syntax::{Group, Mistakes, Vocabulary, first_at_each_place};
use rethrow_core::tree::Comment;

use super::ast::Item;
use super::lexer::{Token, lex};
use crate::parse::recovery;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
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

pub(super) struct Script<'s> {
    pub body: Vec<Item<'s>>,
    pub comments: Vec<Comment>,
}

pub(super) fn parse<'s>(
    file: &'s SourceFile,
    sources: &Sources,
) -> Result<Script<'s>, Vec<Diagnostic>> {
    let (mut errors, mut comments) = (Vec::new(), Vec::new());
    let mut mistakes = Mistakes::default();
    let tokens = lex(file, &mut errors, &mut comments);
    let parsed = grammar::ScriptParser::new().parse(&mut mistakes, tokens);
    if let Some(body) = mistakes.accept(parsed, file.whole())
        && mistakes.is_empty()
        && errors.is_empty()
    {
        return Ok(Script { body, comments });
    }
    let independent = recovery::independent(mistakes, Token::Invalid);
    errors.extend(independent.map(|error| VOCABULARY.diagnose(error, sources)));
    Err(first_at_each_place(errors))
}
