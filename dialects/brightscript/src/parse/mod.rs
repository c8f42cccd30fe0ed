//! Runs the lexer and the grammar, and words what they object to.

pub(crate) mod channel;
mod recovery;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Sources, Span};
use rethrow_core::syntax::{Group, MAX_ERRORS, Mistakes, Vocabulary};

use crate::ast::Block;
use crate::lexer::{Constants, Lexer};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar
);

static VOCABULARY: Vocabulary = Vocabulary {
    groups: &[
        Group {
            name: "a statement",
            witnesses: &["THROW"],
            members: "a_name a_number a_string a_label TRUE FALSE INVALID LINE_NUM { FUNCTION SUB \
                      LET PRINT DIM IF WHILE FOR FOR_EACH TRY RETURN EXIT_FOR EXIT_WHILE GOTO END \
                      CONTINUE_FOR CONTINUE_WHILE STOP LIBRARY : the_end_of_the_line",
        },
        Group {
            name: "an expression",
            witnesses: &["TRUE"],
            members: "a_name a_number a_string FALSE INVALID LINE_NUM { FUNCTION SUB NOT",
        },
        Group {
            name: "an assignment or a call",
            witnesses: &["+="],
            members: "= -= *= /= \\= <<= >>= ++ -- . @ ( [ ?. ?@ ?( ?[ : the_end_of_the_line",
        },
        Group {
            name: "an operator",
            witnesses: &["OR"],
            members: "AND = <> < <= > >= << >> + - * / \\ MOD ^ . @ ( [ ?. ?@ ?( ?[",
        },
        Group {
            name: "the end of the line",
            witnesses: &["the end of the line"],
            members: ":",
        },
    ],
};

pub(crate) struct Script<'s> {
    pub body: Block<'s>,
    pub comments: Vec<Span>,
}

type Parsed<'s> = Result<Script<'s>, Vec<Diagnostic>>;

pub(crate) fn parse<'s>(
    file: &'s SourceFile,
    constants: &Constants,
    sources: &Sources,
) -> Parsed<'s> {
    read(&Lexer::new(file, constants.clone()), file, sources)
}

/// An entry of a REPL, which may also be an expression on its own.
pub(crate) fn parse_entry<'s>(
    file: &'s SourceFile,
    constants: &Constants,
    sources: &Sources,
) -> Parsed<'s> {
    let lexer = Lexer::new(file, constants.clone());
    let errors = match read(&lexer, file, sources) {
        Err(errors) if !is_unfinished(&errors) => errors,
        statements => return statements,
    };
    match read(&lexer.after_return(), file, sources) {
        Err(others) if !is_unfinished(&others) => Err(errors),
        expression => expression,
    }
}

fn is_unfinished(errors: &[Diagnostic]) -> bool {
    let mut codes = errors.iter().map(|error| error.code);
    codes.any(|code| code == Some(Diagnostic::UNFINISHED))
}

/// `fresh` is at the start of the file, and is copied for each pass over it.
fn read<'s>(fresh: &Lexer<'s>, file: &SourceFile, sources: &Sources) -> Parsed<'s> {
    let parser = grammar::ScriptParser::new();
    let mut lexer = fresh.clone();
    let mut mistakes = Mistakes::default();
    let parsed = parser.parse(&mut mistakes, &mut lexer);
    let parse_from = |mistakes: &mut _, start| {
        let rest = fresh
            .clone()
            .skip_while(|token| token.as_ref().is_ok_and(|it| it.0 <= start));
        parser.parse(mistakes, rest)
    };
    if let Some(body) = mistakes.accept_or_resume(parsed, file.whole(), |_| true, parse_from)
        && mistakes.is_empty()
        && lexer.errors.is_empty()
    {
        let comments = lexer.comments;
        return Ok(Script { body, comments });
    }
    let mut errors = std::mem::take(&mut lexer.errors);
    let independent = recovery::independent(mistakes, lexer.found_blocks_balanced());
    errors.extend(independent.map(|mistake| VOCABULARY.diagnose(mistake.error, sources)));
    // The sort is stable, so of two errors on a line the lexer's, which says more, is kept.
    errors.sort_by_key(|error| file.line(error.span.start));
    errors.dedup_by_key(|error| file.line(error.span.start));
    errors.truncate(MAX_ERRORS);
    lexer.explain(&mut errors);
    Err(errors)
}
