//! Runs the lexer and the grammar, and words what they object to.

pub(crate) mod recovery;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::language::Reading;
use rethrow_core::source::{SourceFile, Sources};
use rethrow_core::syntax::{
    Expected, Group, Mistakes, ParseError, Vocabulary, first_at_each_place,
};
use rethrow_core::tree::Comment;

use crate::ast::Block;
use crate::lexer::{Goal, Line, Token, lex};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar
);

static VOCABULARY: Vocabulary = Vocabulary {
    groups: &[
        Group {
            name: "a statement",
            witnesses: &["PRINT", "DIM"],
            members: "a_name CALL CLOSE CONST DO END ERROR EXIT FOR FUNCTION GOSUB GOTO IF INPUT \
                      LET LINE_INPUT ON OPEN RANDOMIZE REDIM RESUME RETURN SEEK SELECT_CASE \
                      SHARED STATIC SUB SWAP WHILE WRITE the_end_of_the_statement",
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

pub(crate) struct Script {
    pub body: Block,
    pub lines: Vec<Line>,
    pub comments: Vec<Comment>,
}

pub(crate) fn parse(
    file: &SourceFile,
    goal: Goal,
    reading: &mut Reading,
) -> Result<Script, Vec<Diagnostic>> {
    let lexed = lex(reading, file, goal).map_err(first_at_each_place)?;
    let mut mistakes = Mistakes::default();
    let parsed = grammar::ScriptParser::new().parse(&mut mistakes, lexed.tokens);
    let mut errors = lexed.errors;
    if let Some(body) = mistakes.accept(parsed, file.whole())
        && mistakes.is_empty()
        && errors.is_empty()
    {
        return Ok(Script {
            body,
            lines: lexed.lines,
            comments: lexed.comments,
        });
    }
    let independent = recovery::independent(mistakes, Token::Invalid);
    errors.extend(independent.map(|error| diagnose(error, reading.sources)));
    Err(first_at_each_place(errors))
}

fn diagnose(error: ParseError<Token>, sources: &Sources) -> Diagnostic {
    let mut diagnostic = VOCABULARY.diagnose_with_advice(error, sources, advice);
    // No statement goes on past its line. Blocks do, and the lexer reports those.
    diagnostic.code = None;
    diagnostic
}

/// Help for the habits that people bring from other BASICs.
fn advice(found: &Token, expected: Expected) -> Option<&'static str> {
    Some(match found {
        Token::Resume if expected.is_only("GOTO") => {
            "there is no `ON ERROR RESUME NEXT`: go to a handler that does `RESUME NEXT`"
        }
        Token::Integer(_) if expected.has("PRINT") => {
            "to jump to a line, write `GOTO` before its number"
        }
        Token::Name(name) if &**name == "TRY" => {
            "there is no `TRY`: `ON ERROR GOTO` installs a handler"
        }
        Token::Name(_) if expected.has("AS") && expected.has(")") => {
            "there is no `BYREF` or `BYVAL`: only arrays are passed by reference"
        }
        Token::Shared if !expected.has("PRINT") => {
            "every variable of the main code is shared already"
        }
        Token::To if expected.has(")") => "arrays start at 0, so give only the last subscript",
        Token::BuiltIn(_) if expected.has("a name") => {
            "this name is reserved for a built-in function"
        }
        _ if expected.is_only("(") => "arrays and built-in functions need their brackets",
        _ => return None,
    })
}
