//! Runs the lexer and the grammar, and words what they object to.

use lalrpop_util::{ParseError as Lalrpop, lalrpop_mod};
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{Offset, SourceFile, Sources, Span};
use rethrow_core::syntax::{Group, MAX_ERRORS, ParseError, Recovery, Spanned, Vocabulary};

use crate::ast::{Block, Script};
use crate::lexer::{Notation, Survey, Token, lex};

lalrpop_mod!(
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

/// The script as far as it could be read, and its mistakes.
pub(crate) fn parse<'s>(file: &'s SourceFile, sources: &Sources) -> (Script<'s>, Vec<Diagnostic>) {
    let lexed = lex(file, Notation::Script);
    let mut errors = lexed.errors;
    let mut statements = Vec::new();
    if !lexed.abandoned {
        let mut mistakes = Mistakes::default();
        let tokens = lexed.tokens.iter().cloned();
        match grammar::StatementsParser::new().parse(&mut mistakes, tokens) {
            Ok(parsed) => statements = parsed,
            Err(error) => mistakes.give_up(error, &lexed.tokens, file),
        }
        let independent = mistakes.independent(&lexed.tokens);
        errors.extend(independent.map(|error| diagnose(error, sources)));
    }
    let span = file.whole();
    let script = Script {
        body: Block { statements, span },
        comments: lexed.comments,
        open_comment: lexed.open_comment,
        survey: Survey::of(&lexed.tokens),
    };
    (script, errors)
}

fn diagnose(error: ParseError<Token>, sources: &Sources) -> Diagnostic {
    let help = match &error {
        Lalrpop::UnrecognizedToken { token, .. } => advice(&token.1),
        _ => None,
    };
    let mut diagnostic = VOCABULARY.diagnose(error, sources);
    diagnostic.help.extend(help.map(String::from));
    diagnostic
}

fn advice(unexpected: &Token) -> Option<&'static str> {
    match unexpected {
        Token::Try => Some("`try` is a statement; put it in braces to use its value"),
        Token::Assign => Some("an assignment is a statement; to compare, write `==`"),
        Token::Colon => Some("a map is written `#{ key: value }`"),
        _ => None,
    }
}

/// The errors that the grammar stepped over, each with the stretch of source that it dropped.
#[derive(Default)]
pub(crate) struct Mistakes<'s> {
    found: Vec<(ParseError<Token<'s>>, Span)>,
}

impl<'s> Mistakes<'s> {
    pub(crate) fn add(
        &mut self,
        recovery: Recovery<Token<'s>>,
        dropped: Span,
    ) -> Result<(), ParseError<Token<'s>>> {
        if self.found.len() >= MAX_ERRORS {
            return Err(recovery.error);
        }
        self.found.push((recovery.error, dropped));
        Ok(())
    }

    /// Notes the error that ended a parse. The grammar cannot step over a `}` that closes nothing,
    /// so what follows one is parsed afresh, for its mistakes alone.
    fn give_up(
        &mut self,
        mut error: ParseError<Token<'s>>,
        tokens: &[Spanned<Token<'s>>],
        file: &SourceFile,
    ) {
        while let Lalrpop::UnrecognizedToken {
            token: (start, Token::CloseBrace, end),
            ..
        } = error
            && self.found.len() < MAX_ERRORS
        {
            self.found.push((error, Span::new(start, end)));
            let rest = tokens.iter().skip_while(|token| token.0 < end).cloned();
            match grammar::StatementsParser::new().parse(self, rest) {
                Ok(_) => return,
                Err(next) => error = next,
            }
        }
        self.found.push((error, file.whole()));
    }

    /// Leaves out what the lexer has reported, and what only follows from an earlier mistake.
    fn independent(
        self,
        tokens: &[Spanned<Token<'s>>],
    ) -> impl Iterator<Item = ParseError<Token<'s>>> {
        let mut trusted_from = None;
        self.found.into_iter().filter_map(move |(error, dropped)| {
            let is_echo = match (&error, trusted_from) {
                (Lalrpop::UnrecognizedToken { token, .. }, _) if token.1 == Token::Invalid => true,
                (_, None) => false,
                (Lalrpop::UnrecognizedToken { token, .. }, Some(from)) => {
                    token.0 < from || matches!(token.1, Token::Else | Token::Catch)
                }
                (_, Some(_)) => true,
            };
            trusted_from = trusted_from.max(Some(back_in_step(tokens, dropped)));
            (!is_echo).then_some(error)
        })
    }
}

/// Where the parser's idea of the open braces is right again. If it dropped half of a pair, that is
/// only at the end of the top-level statement.
fn back_in_step(tokens: &[Spanned<Token>], dropped: Span) -> Offset {
    let (mut depth, mut lost) = (0_isize, 0_isize);
    for (start, token, end) in tokens {
        let change = match token {
            Token::OpenBrace | Token::OpenMap | Token::Interpolation => 1,
            Token::CloseBrace => -1,
            _ => 0,
        };
        depth = (depth + change).max(0);
        if dropped.contains(*start) {
            lost += change;
        } else if *start >= dropped.end && lost == 0 {
            return *start;
        } else if *start >= dropped.end && depth == 0 {
            return *end + 1;
        }
    }
    Offset::MAX
}
