//! Runs the lexer and the grammar, and words what they object to.

mod precedence;
mod recovery;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Sources, Span};
use rethrow_core::syntax::{Expected, Group, Mistakes, Spanned, Vocabulary};

use crate::ast::{Block, Stmt};
use crate::lexer::{Notation, Token, lex};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar
);

const OPERAND: &str = "a_name an_integer a_float a_character a_string true false this () ( [ #{ \
                       ` { if switch while loop for do | || - + !";

static VOCABULARY: Vocabulary = Vocabulary {
    groups: &[
        Group {
            name: "a statement",
            witnesses: &["let", "this"],
            members: "a_name an_integer a_float a_character a_string true false () ( [ #{ ` { if \
                      switch while loop for do | || - + ! ; const fn private import export try \
                      return throw break continue",
        },
        Group {
            name: "an expression",
            witnesses: &["this"],
            members: OPERAND,
        },
        Group {
            name: "an operator",
            witnesses: &["an operator"],
            members: "+ - | || ?? .. in . ?. [ ?[ ( () :: ! = +=",
        },
        Group {
            name: "`(`",
            witnesses: &["(", "()"],
            members: "",
        },
    ],
};

pub(crate) struct Script<'s> {
    pub body: Block<'s>,
    pub tokens: Vec<Spanned<Token<'s>>>,
    pub comments: Vec<Span>,
    /// A comment that only the end of the text closes.
    pub open_comment: Option<Span>,
}

/// The script as far as it could be read, and its syntax errors.
pub(crate) fn parse<'s>(file: &'s SourceFile, sources: &Sources) -> (Script<'s>, Vec<Diagnostic>) {
    let lexed = lex(file, Notation::Script);
    let span = file.whole();
    let mut mistakes = Mistakes::default();
    let statements = if lexed.abandoned {
        Vec::new()
    } else {
        read(&lexed.tokens, span, &mut mistakes)
    };
    let mut errors = lexed.errors;
    for mistake in recovery::independent(mistakes, &lexed.tokens) {
        errors.push(VOCABULARY.diagnose_with_advice(mistake.error, sources, advice));
    }
    let script = Script {
        body: Block { statements, span },
        tokens: lexed.tokens,
        comments: lexed.comments,
        open_comment: lexed.open_comment,
    };
    (script, errors)
}

fn read<'s>(
    tokens: &[Spanned<Token<'s>>],
    whole: Span,
    mistakes: &mut Mistakes<Token<'s>>,
) -> Vec<Stmt<'s>> {
    let parse_from = |mistakes: &mut _, start| {
        let rest = tokens.iter().skip_while(|token| token.0 < start);
        grammar::ScriptParser::new().parse(mistakes, rest.cloned())
    };
    let parsed = parse_from(mistakes, whole.start);
    let is_stray = |token: &Token| *token == Token::CloseBrace;
    let statements = mistakes.accept_or_resume(parsed, whole, is_stray, parse_from);
    statements.unwrap_or_default()
}

/// Help for the habits that people bring from other languages.
fn advice(found: &Token, _: Expected) -> Option<&'static str> {
    match found {
        Token::Try => Some("`try` is a statement; put it in braces to use its value"),
        Token::Assign => Some("an assignment is a statement; to compare, write `==`"),
        Token::Colon => Some("a map is written `#{ key: value }`"),
        _ => None,
    }
}
