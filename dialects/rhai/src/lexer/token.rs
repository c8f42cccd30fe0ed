//! The tokens. Those without a pattern are made by the lexer around this one.

use std::borrow::Cow;

use logos::Logos;

use crate::ast::Operator;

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
    #[token("..", |_| Operator::Range)]
    #[token("..=", |_| Operator::InclusiveRange)]
    Range(Operator),
    /// An operator that has no other use in the grammar.
    #[token("^", |_| Operator::BitXor)]
    #[token("&&", |_| Operator::And)]
    #[token("&", |_| Operator::BitAnd)]
    #[token("==", |_| Operator::Equal)]
    #[token("!=", |_| Operator::NotEqual)]
    #[token("<", |_| Operator::Less)]
    #[token("<=", |_| Operator::LessOrEqual)]
    #[token(">", |_| Operator::Greater)]
    #[token(">=", |_| Operator::GreaterOrEqual)]
    #[token("*", |_| Operator::Multiply)]
    #[token("/", |_| Operator::Divide)]
    #[token("%", |_| Operator::Remainder)]
    #[token("**", |_| Operator::Power)]
    #[token("<<", |_| Operator::ShiftLeft)]
    #[token(">>", |_| Operator::ShiftRight)]
    Infix(Operator),
    #[token("+=", |_| Operator::Add)]
    #[token("-=", |_| Operator::Subtract)]
    #[token("*=", |_| Operator::Multiply)]
    #[token("/=", |_| Operator::Divide)]
    #[token("%=", |_| Operator::Remainder)]
    #[token("**=", |_| Operator::Power)]
    #[token("<<=", |_| Operator::ShiftLeft)]
    #[token(">>=", |_| Operator::ShiftRight)]
    #[token("&=", |_| Operator::BitAnd)]
    #[token("|=", |_| Operator::BitOr)]
    #[token("^=", |_| Operator::BitXor)]
    Update(Operator),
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
