//! Runs the grammar, and reports every syntax error of a script at once.

use lalrpop_util::lalrpop_mod;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::language::Reading;
use rethrow_core::source::{SourceFile, Sources};
use rethrow_core::syntax::{Group, MAX_ERRORS, ParseError, Recovery, Vocabulary};
use rethrow_core::tree::Comment;

use crate::ast::Block;
use crate::lexer::{self, Goal, Line, Token};

lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic)]
    grammar
);

static VOCABULARY: Vocabulary = Vocabulary {
    groups: &[
        Group {
            name: "a statement",
            witnesses: &["PRINT", "DIM"],
            members: "a_name CALL CLOSE CONST DO END ERROR EXIT FOR FUNCTION GOSUB GOTO IF INPUT LET \
                      LINE_INPUT ON OPEN RANDOMIZE REDIM RESUME RETURN SEEK SELECT_CASE SHARED STATIC \
                      SUB SWAP WHILE WRITE the_end_of_the_statement",
        },
        Group {
            name: "an expression",
            witnesses: &["a number", "a name"],
            members: "a_whole_number a_string TRUE FALSE NOT ( + -",
        },
        Group {
            name: "an operator",
            witnesses: &["OR"],
            members: "ORELSE AND ANDALSO = <> < <= > >= + - & * / \\ MOD ^ (",
        },
        Group {
            name: "the end of the statement",
            witnesses: &["the end of the statement"],
            members: "CASE CASE_ELSE ELSE ELSEIF END_FUNCTION END_IF END_SELECT END_SUB LOOP WEND",
        },
    ],
};

pub struct Script {
    pub statements: Block,
    pub lines: Vec<Line>,
    pub comments: Vec<Comment>,
}

/// The syntax errors that a grammar has stepped over.
pub struct Mistakes<T>(Vec<ParseError<T>>);

impl<T: PartialEq> Mistakes<T> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// Fails, to stop the parser, once there are too many.
    pub fn note(&mut self, recovery: Recovery<T>) -> Result<(), ParseError<T>> {
        if self.0.len() >= MAX_ERRORS {
            return Err(recovery.error);
        }
        self.0.push(recovery.error);
        Ok(())
    }

    /// Gives what was parsed, unless the grammar or the lexer found an error. `reported` is the
    /// token that the lexer leaves where it found one.
    pub fn conclude<Tree>(
        mut self,
        parsed: Result<Tree, ParseError<T>>,
        mut errors: Vec<Diagnostic>,
        reported: &T,
        describe: impl Fn(ParseError<T>) -> Diagnostic,
    ) -> Result<Tree, Vec<Diagnostic>> {
        match parsed {
            Ok(tree) if errors.is_empty() && self.0.is_empty() => return Ok(tree),
            Ok(_) => {}
            Err(error) => self.0.push(error),
        }
        self.0.retain(|error| !matches!(error, ParseError::UnrecognizedToken { token, .. } if token.1 == *reported));
        errors.extend(self.0.into_iter().map(describe));
        Err(in_order(errors))
    }
}

pub fn parse(
    reading: &mut Reading,
    file: &SourceFile,
    goal: Goal,
) -> Result<Script, Vec<Diagnostic>> {
    let lexed = lexer::lex(reading, file, goal).map_err(in_order)?;
    let mut mistakes = Mistakes::new();
    let parsed =
        grammar::ProgramParser::new().parse(&mut mistakes, lexed.tokens.into_iter().map(Ok));
    let describe = |error| describe(error, reading.sources);
    Ok(Script {
        statements: mistakes.conclude(parsed, lexed.errors, &Token::Invalid, describe)?,
        lines: lexed.lines,
        comments: lexed.comments,
    })
}

/// Sorts errors by their places, and keeps the first at each.
pub fn in_order(mut errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    errors.sort_by_key(|error| error.span.start);
    errors.dedup_by_key(|error| error.span.start);
    errors.truncate(MAX_ERRORS);
    errors
}

fn describe(error: ParseError<Token>, sources: &Sources) -> Diagnostic {
    let advice = match &error {
        ParseError::UnrecognizedToken { token, expected } => advice(&token.1, expected),
        _ => None,
    };
    let mut diagnostic = VOCABULARY.diagnose(error, sources);
    // No statement goes on past its line. Blocks do, and the lexer reports those.
    diagnostic.code = None;
    diagnostic.help.extend(advice.map(str::to_owned));
    diagnostic
}

/// For the habits that people bring from other BASICs.
fn advice(found: &Token, expected: &[String]) -> Option<&'static str> {
    let expects = |terminal: &str| expected.iter().any(|it| it.trim_matches('"') == terminal);
    Some(match found {
        Token::Resume if expected.len() == 1 && expects("GOTO") => {
            "there is no `ON ERROR RESUME NEXT`: go to a handler that does `RESUME NEXT`"
        }
        Token::Integer(_) if expects("PRINT") => {
            "to jump to a line, write `GOTO` before its number"
        }
        Token::Name(name) if &**name == "TRY" => {
            "there is no `TRY`: `ON ERROR GOTO` installs a handler"
        }
        Token::Name(_) if expects("AS") && expects(")") => {
            "there is no `BYREF` or `BYVAL`: only arrays are passed by reference"
        }
        Token::Shared if !expects("PRINT") => "every variable of the main code is shared already",
        Token::To if expects(")") => "arrays start at 0, so give only the last subscript",
        Token::BuiltIn(_) if expects("a name") => "this name is reserved for a built-in function",
        _ if expected.len() == 1 && expects("(") => {
            "arrays and built-in functions need their brackets"
        }
        _ => return None,
    })
}
