//! The tokens of Rhai.

use std::borrow::Cow;

use logos::Logos;
use rethrow_core::tree::{BinaryOp, Comparison, LogicOp};

use crate::ast::Operator;

/// Those without a pattern are made by the lexer around this one.
#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"[ \t\n\r\x0B\x0C]+")]
pub(crate) enum Token<'s> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'s str),
    Integer(i64),
    Float(f64),
    Char(char),
    String(Cow<'s, str>),
    /// A stretch of a back-tick string.
    Text(Cow<'s, str>),
    ClosingTick,
    Interpolation,
    /// Stands where the script leaves out an operand: `return;`, `..5`, `5..`.
    Omitted,
    /// Something that the lexer has already reported.
    Invalid,

    /// The start of a comment or literal, whose rest the lexer reads itself.
    #[token("//", |_| Opening::LineComment)]
    #[token("/*", |_| Opening::BlockComment)]
    #[regex("[0-9]", |_| Opening::Number)]
    #[token("'", |_| Opening::Char)]
    #[token("\"", |_| Opening::String)]
    #[regex("#+\"", |_| Opening::RawString)]
    Opening(Opening),
    #[regex(r"\+\+|--|===|!==|->|<-|:=|::<|\.\.\.|\|>|<\||[~@$?]|#+")]
    ReservedSymbol,

    #[token("as")]
    As,
    #[token("break")]
    Break,
    #[token("catch")]
    Catch,
    #[token("const")]
    Const,
    #[token("continue")]
    Continue,
    #[token("do")]
    Do,
    #[token("else")]
    Else,
    #[token("export")]
    Export,
    #[token("false")]
    False,
    #[token("fn")]
    Fn,
    #[token("for")]
    For,
    #[token("if")]
    If,
    #[token("import")]
    Import,
    #[token("in")]
    In,
    #[token("let")]
    Let,
    #[token("loop")]
    Loop,
    #[token("private")]
    Private,
    #[token("return")]
    Return,
    #[token("switch")]
    Switch,
    #[token("this")]
    This,
    #[token("throw")]
    Throw,
    #[token("true")]
    True,
    #[token("try")]
    Try,
    #[token("until")]
    Until,
    #[token("while")]
    While,
    #[token("_", priority = 3)]
    Underscore,

    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("?[")]
    OptionalBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("#{")]
    OpenMap,
    #[token("}")]
    CloseBrace,
    #[token("`")]
    OpeningTick,
    #[token("()")]
    Unit,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("::")]
    DoubleColon,
    #[token(".")]
    Dot,
    #[token("?.")]
    OptionalDot,
    #[token("=>")]
    Arrow,
    #[token("=")]
    Assign,

    #[token("!")]
    Bang,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("|")]
    Pipe,
    #[token("||")]
    DoublePipe,
    #[token("??")]
    Coalesce,
    #[token("..", |_| Operator::Binary(BinaryOp::Range))]
    #[token("..=", |_| Operator::Binary(BinaryOp::InclusiveRange))]
    Range(Operator),
    /// An operator that has no other use in the grammar.
    #[token("^", |_| Operator::Binary(BinaryOp::BitXor))]
    #[token("&&", |_| Operator::Logic(LogicOp::And))]
    #[token("&", |_| Operator::Binary(BinaryOp::BitAnd))]
    #[token("==", |_| Operator::Compare(Comparison::Equal))]
    #[token("!=", |_| Operator::Compare(Comparison::NotEqual))]
    #[token("<", |_| Operator::Compare(Comparison::Less))]
    #[token("<=", |_| Operator::Compare(Comparison::LessOrEqual))]
    #[token(">", |_| Operator::Compare(Comparison::Greater))]
    #[token(">=", |_| Operator::Compare(Comparison::GreaterOrEqual))]
    #[token("*", |_| Operator::Binary(BinaryOp::Multiply))]
    #[token("/", |_| Operator::Binary(BinaryOp::Divide))]
    #[token("%", |_| Operator::Binary(BinaryOp::Remainder))]
    #[token("**", |_| Operator::Binary(BinaryOp::Power))]
    #[token("<<", |_| Operator::Binary(BinaryOp::ShiftLeft))]
    #[token(">>", |_| Operator::Binary(BinaryOp::ShiftRight))]
    Infix(Operator),
    #[token("+=", |_| BinaryOp::Add)]
    #[token("-=", |_| BinaryOp::Subtract)]
    #[token("*=", |_| BinaryOp::Multiply)]
    #[token("/=", |_| BinaryOp::Divide)]
    #[token("%=", |_| BinaryOp::Remainder)]
    #[token("**=", |_| BinaryOp::Power)]
    #[token("<<=", |_| BinaryOp::ShiftLeft)]
    #[token(">>=", |_| BinaryOp::ShiftRight)]
    #[token("&=", |_| BinaryOp::BitAnd)]
    #[token("|=", |_| BinaryOp::BitOr)]
    #[token("^=", |_| BinaryOp::BitXor)]
    Update(BinaryOp),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Opening {
    LineComment,
    BlockComment,
    Number,
    Char,
    String,
    RawString,
}

impl Token<'_> {
    /// Whether an operator, rather than an operand, would come next.
    pub(crate) fn ends_operand(&self) -> bool {
        use Token::*;
        let is_literal = matches!(self, Integer(_) | Float(_) | Char(_) | String(_) | Unit);
        let is_word = matches!(self, Name(_) | This | True | False | Invalid);
        is_literal || is_word || self.closes() || *self == ClosingTick
    }

    /// Whether no expression can go on through this token.
    pub(crate) fn ends_expression(&self) -> bool {
        self.closes() || matches!(self, Token::Comma | Token::Semicolon | Token::Arrow)
    }

    pub(crate) fn operand_is_optional(&self) -> bool {
        use Token::*;
        matches!(self, Return | Throw | Break | Range(_))
    }

    pub(crate) fn opens(&self) -> bool {
        use Token::*;
        matches!(
            self,
            OpenParen | OpenBracket | OptionalBracket | OpenBrace | OpenMap | Interpolation
        )
    }

    pub(crate) fn closes(&self) -> bool {
        use Token::*;
        matches!(self, CloseParen | CloseBracket | CloseBrace)
    }
}
