//! The tokens of Viper BASIC.

use std::rc::Rc;

use logos::{Lexer, Logos};

use super::literal::{self, LexError};
use crate::ast::LabelKey;

/// Shares the capitalised form of each name among its uses.
#[derive(Default)]
pub(crate) struct Names {
    known: foldhash::HashSet<Rc<str>>,
    scratch: String,
}

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"[ \t\r]+", extras = Names, error = LexError)]
pub(crate) enum Token {
    #[regex(r"[A-Za-z][A-Za-z0-9_]*[$#!%&]?", name, priority = 1)]
    Name(Rc<str>),
    #[regex(r"[0-9]+[%&]?", integer)]
    Integer(i64),
    #[regex(r"([0-9]+\.[0-9]*|\.[0-9]+)([Ee][+-]?[0-9]+)?[#!%&]?", double)]
    #[regex(r"[0-9]+([Ee][+-]?[0-9]+[#!%&]?|[#!])", double)]
    Double(f64),
    #[token("\"", literal::string)]
    String(Rc<str>),
    /// Opens a comment.
    #[token("'")]
    #[token("REM", ignore(case))]
    Remark,
    #[token(":")]
    Break,

    /// A function whose name is reserved.
    #[regex(
        "(?i-u)ABS|CEIL|COS|EOF|FLOOR|LBOUND|LOC|LOF|POW|RND|SIN|SQR|UBOUND",
        name
    )]
    BuiltIn(Rc<str>),
    #[regex("(?i-u)ABSTRACT|BASE|CLASS|DELETE|DESTRUCTOR|FINAL|IMPLEMENTS|INTERFACE|ME")]
    #[regex("(?i-u)NAMESPACE|NEW|OVERRIDE|PRIVATE|PUBLIC|TYPE|USING|VIRTUAL")]
    ObjectWord,
    #[regex("(?i-u)ALTSCREEN|BEEP|CLS|COLOR|CURSOR|LOCATE|OFF|SLEEP")]
    TerminalWord,
    #[token("ADDFILE", ignore(case))]
    AddFile,
    #[token("AND", ignore(case))]
    And,
    #[token("ANDALSO", ignore(case))]
    AndAlso,
    #[token("APPEND", ignore(case))]
    Append,
    #[token("AS", ignore(case))]
    As,
    #[token("BINARY", ignore(case))]
    Binary,
    #[token("BOOLEAN", ignore(case))]
    Boolean,
    #[token("CASE", ignore(case))]
    Case,
    #[token("CLOSE", ignore(case))]
    Close,
    #[token("CONST", ignore(case))]
    Const,
    #[token("DIM", ignore(case))]
    Dim,
    #[token("DO", ignore(case))]
    Do,
    #[token("ELSE", ignore(case))]
    Else,
    #[token("ELSEIF", ignore(case))]
    ElseIf,
    #[token("END", ignore(case))]
    End,
    #[token("ERROR", ignore(case))]
    Error,
    #[token("EXIT", ignore(case))]
    Exit,
    #[token("FALSE", ignore(case))]
    False,
    #[token("FOR", ignore(case))]
    For,
    #[token("FUNCTION", ignore(case))]
    Function,
    #[token("GOSUB", ignore(case))]
    Gosub,
    #[token("GOTO", ignore(case))]
    Goto,
    #[token("IF", ignore(case))]
    If,
    #[token("INPUT", ignore(case))]
    Input,
    #[token("IS", ignore(case))]
    Is,
    #[token("LET", ignore(case))]
    Let,
    #[token("LOOP", ignore(case))]
    Loop,
    #[token("MOD", ignore(case))]
    Mod,
    #[token("NEXT", ignore(case))]
    Next,
    #[token("NOT", ignore(case))]
    Not,
    #[token("ON", ignore(case))]
    On,
    #[token("OPEN", ignore(case))]
    Open,
    #[token("OR", ignore(case))]
    Or,
    #[token("ORELSE", ignore(case))]
    OrElse,
    #[token("OUTPUT", ignore(case))]
    Output,
    #[token("PRESERVE", ignore(case))]
    Preserve,
    #[token("PRINT", ignore(case))]
    Print,
    #[token("RANDOM", ignore(case))]
    Random,
    #[token("RANDOMIZE", ignore(case))]
    Randomize,
    #[token("REDIM", ignore(case))]
    Redim,
    #[token("RESUME", ignore(case))]
    Resume,
    #[token("RETURN", ignore(case))]
    Return,
    #[token("SEEK", ignore(case))]
    Seek,
    #[token("SELECT", ignore(case))]
    Select,
    #[token("SHARED", ignore(case))]
    Shared,
    #[token("STATIC", ignore(case))]
    Static,
    #[token("STEP", ignore(case))]
    Step,
    #[token("SUB", ignore(case))]
    Sub,
    #[token("SWAP", ignore(case))]
    Swap,
    #[token("THEN", ignore(case))]
    Then,
    #[token("TO", ignore(case))]
    To,
    #[token("TRUE", ignore(case))]
    True,
    #[token("UNTIL", ignore(case))]
    Until,
    #[token("WEND", ignore(case))]
    Wend,
    #[token("WHILE", ignore(case))]
    While,
    #[token("WRITE", ignore(case))]
    Write,

    #[token("(")]
    LeftParen,
    #[token(")")]
    RightParen,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("#")]
    Hash,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("\\")]
    Backslash,
    #[token("^")]
    Caret,
    #[token("&")]
    Ampersand,
    #[token("=")]
    Equal,
    #[token("<>")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessOrEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterOrEqual,

    // The rest depend on their neighbours, and are made by the passes over a line.
    Label(LabelKey),
    Call,
    CaseElse,
    EndFunction,
    EndIf,
    EndSelect,
    EndSub,
    LineInput,
    SelectCase,
    /// The `NEXT` that closes a loop, as against that of `RESUME NEXT`.
    EndFor,
    /// Goes before text that is to be read as one expression.
    Formula,
    /// Stands where an error has been reported.
    Invalid,
}

fn name(lexer: &mut Lexer<Token>) -> Rc<str> {
    let spelling = lexer.slice();
    let Names { known, scratch } = &mut lexer.extras;
    spelling.clone_into(scratch);
    scratch.make_ascii_uppercase();
    if let Some(key) = known.get(scratch.as_str()) {
        return Rc::clone(key);
    }
    let key = Rc::from(scratch.as_str());
    known.insert(Rc::clone(&key));
    key
}

fn digits<'s>(lexer: &Lexer<'s, Token>) -> &'s str {
    lexer.slice().trim_end_matches(['#', '!', '%', '&'])
}

fn integer(lexer: &mut Lexer<Token>) -> i64 {
    digits(lexer).parse().unwrap_or(i64::MAX)
}

fn double(lexer: &mut Lexer<Token>) -> Option<f64> {
    digits(lexer).parse().ok()
}
