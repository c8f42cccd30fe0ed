//! Runs the lexer and the grammar over one file.

pub(crate) mod channel;

use lalrpop_util::lalrpop_mod;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{SourceFile, Sources, Span};
use rethrow_core::syntax::{Group, MAX_ERRORS, ParseError, Recovery, Vocabulary};

use crate::ast::Block;
use crate::lexer::{Constants, Lexer, Token};

lalrpop_mod!(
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

pub(crate) struct Script<'src> {
    pub(crate) statements: Block<'src>,
    pub(crate) comments: Vec<Span>,
}

/// The syntax errors that the grammar stepped over.
#[derive(Default)]
pub(crate) struct Mistakes<'src>(Vec<ParseError<Token<'src>>>);

impl<'src> Mistakes<'src> {
    /// Keeps an error for later, or gives it back to end the parse if there are too many.
    pub(crate) fn record(
        &mut self,
        recovery: Recovery<Token<'src>>,
    ) -> Result<(), ParseError<Token<'src>>> {
        if self.0.len() >= MAX_ERRORS {
            return Err(recovery.error);
        }
        self.0.push(recovery.error);
        Ok(())
    }

    /// Notes the error that ended a parse. The grammar cannot step over an END that closes nothing,
    /// so what follows one is parsed afresh, for its mistakes alone.
    fn give_up(&mut self, mut error: ParseError<Token<'src>>, new_lexer: &dyn Fn() -> Lexer<'src>) {
        while let ParseError::UnrecognizedToken {
            token: (_, _, end), ..
        } = error
            && self.0.len() < MAX_ERRORS
        {
            self.0.push(error);
            let rest = new_lexer().skip_while(|token| token.as_ref().is_ok_and(|it| it.0 <= end));
            match grammar::ScriptParser::new().parse(self, rest) {
                Ok(_) => return,
                Err(next) => error = next,
            }
        }
        self.0.push(error);
    }
}

type Parsed<'src> = Result<Script<'src>, Vec<Diagnostic>>;

pub(crate) fn script<'src>(
    file: &'src SourceFile,
    constants: &Constants,
    sources: &Sources,
) -> Parsed<'src> {
    parse(&|| Lexer::new(file, constants.clone()), file, sources)
}

/// An entry of a REPL, which may also be an expression on its own.
pub(crate) fn entry<'src>(
    file: &'src SourceFile,
    constants: &Constants,
    sources: &Sources,
) -> Parsed<'src> {
    let is_unfinished = |errors: &[Diagnostic]| {
        errors
            .iter()
            .any(|it| it.code == Some(Diagnostic::UNFINISHED))
    };
    let errors = match script(file, constants, sources) {
        Err(errors) if !is_unfinished(&errors) => errors,
        statements => return statements,
    };
    let new_lexer = || Lexer::new(file, constants.clone()).after_return();
    parse(&new_lexer, file, sources).map_err(|others| {
        if is_unfinished(&others) {
            others
        } else {
            errors
        }
    })
}

fn parse<'src>(
    new_lexer: &dyn Fn() -> Lexer<'src>,
    file: &SourceFile,
    sources: &Sources,
) -> Parsed<'src> {
    let mut lexer = new_lexer();
    let mut mistakes = Mistakes::default();
    match grammar::ScriptParser::new().parse(&mut mistakes, &mut lexer) {
        Ok(statements) if mistakes.0.is_empty() && lexer.errors.is_empty() => {
            let comments = lexer.comments;
            return Ok(Script {
                statements,
                comments,
            });
        }
        Ok(_) => {}
        Err(last) => mistakes.give_up(last, new_lexer),
    }
    let mut errors = std::mem::take(&mut lexer.errors);
    let mistakes = without_cascades(mistakes.0, lexer.found_blocks_balanced());
    errors.extend(mistakes.map(|error| VOCABULARY.diagnose(error, sources)));
    // The sort is stable, so of two errors on a line the lexer's, which says more, is kept.
    errors.sort_by_key(|error| file.line(error.span.start));
    errors.dedup_by_key(|error| file.line(error.span.start));
    errors.truncate(MAX_ERRORS);
    lexer.explain(&mut errors);
    Err(errors)
}

/// One misplaced END leaves the blocks around it unbalanced, so only the first is reported. If the
/// blocks do balance, an END is unexpected only because an earlier mistake hid its opener.
fn without_cascades(
    errors: Vec<ParseError<Token>>,
    blocks_balance: bool,
) -> impl Iterator<Item = ParseError<Token>> {
    let mut is_upset = false;
    errors.into_iter().filter(move |error| {
        let is_about_balance = match error {
            ParseError::UnrecognizedToken { token, .. } => token.1.ends_block(),
            ParseError::UnrecognizedEof { .. } => true,
            _ => false,
        };
        let is_echo = is_about_balance && is_upset;
        is_upset |= is_about_balance || blocks_balance;
        !is_echo
    })
}
