//! The tokens of Muse.

use logos::Logos;

/// A token, whose text is the source that it spans.
///
/// Names take any character outside ASCII, and the scanner checks them afterwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(skip r"[ \t\n\r\x0b\x0c]+")]
#[logos(subpattern letter = r"[a-zA-Z]|[^\x00-\x7f]")]
#[logos(subpattern rest = r"([a-zA-Z0-9_]|[^\x00-\x7f])")]
pub(crate) enum Token {
    #[token("#")]
    Comment,

    #[regex(r"((?&letter)|_(?&rest))(?&rest)*")]
    Name,
    #[regex(r":(?&letter)(?&rest)*")]
    Symbol,
    #[regex(r"@(?&letter)(?&rest)*")]
    Label,
    #[regex(r"\$(?&letter)(?&rest)*")]
    Macro,
    #[regex(r"[0-9][0-9_]*u?")]
    #[regex(r"(0u?[xob]|[0-9]+u?r)[0-9a-zA-Z_]+")]
    #[regex(r"[0-9][0-9_]*\.[0-9_]*|\.[0-9][0-9_]*")]
    Number,
    /// Only the opening quote is matched here; the scanner reads on.
    #[regex(r#"(r#*)?""#)]
    String,
    #[regex(r#"f(r#*)?""#)]
    FormatStart,
    #[regex(r"w?\\")]
    Regex,

    #[token("and")]
    And,
    #[token("break")]
    Break,
    #[token("catch")]
    Catch,
    #[token("continue")]
    Continue,
    #[token("else")]
    Else,
    #[token("enum")]
    Enum,
    #[token("false")]
    False,
    #[token("fn")]
    Fn,
    #[token("for")]
    For,
    #[token("if")]
    If,
    #[token("in")]
    In,
    #[token("let")]
    Let,
    #[token("loop")]
    Loop,
    #[token("match")]
    Match,
    #[token("mod")]
    Mod,
    #[token("new")]
    New,
    #[token("nil")]
    Nil,
    #[token("not")]
    Not,
    #[token("or")]
    Or,
    #[token("pub")]
    Pub,
    #[token("return")]
    Return,
    #[token("struct")]
    Struct,
    #[token("then")]
    Then,
    #[token("throw")]
    Throw,
    #[token("true")]
    True,
    #[token("try")]
    Try,
    #[token("var")]
    Var,
    #[token("while")]
    While,
    #[token("xor")]
    Xor,

    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("//")]
    SlashSlash,
    #[token("%")]
    Percent,
    #[token("**")]
    StarStar,
    #[token("&")]
    Ampersand,
    #[token("|")]
    Bar,
    #[token("^")]
    Caret,
    #[token("!")]
    Bang,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
    #[token("==")]
    Equal,
    #[token("!=")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEqual,
    #[token("=")]
    Assign,
    #[token("=>")]
    Arrow,
    #[token("?")]
    Question,
    #[token("??")]
    Coalesce,
    #[token(".")]
    Dot,
    #[token("...")]
    Ellipsis,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("_")]
    Wildcard,
    #[token("$")]
    Root,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,

    /// The text of a format string between its holes.
    FormatText,
    /// The `}` that ends a hole.
    CloseHole,
    FormatEnd,
    /// Stands for the `;` or `,` that was left out after a `}`.
    Gap,
    /// Follows a `return`, `break` or `throw` that has no operand.
    NoOperand,
    /// An `else` before `if` or `{`, which takes only that primary.
    ElsePrimary,
    /// A `.` in the path after `new`.
    PathDot,
    /// The `{` after `new Path` or `struct Name`.
    OpenMembers,
    /// Text that has already been reported, and parses as an operand.
    Invalid,
}

impl Token {
    pub(super) fn opens(self) -> bool {
        use Token::*;
        matches!(self, OpenParen | OpenBracket | OpenBrace | OpenMembers)
    }

    pub(super) fn closes(self) -> bool {
        use Token::*;
        matches!(self, CloseParen | CloseBracket | CloseBrace | CloseHole)
    }

    /// Whether it can only start something new, and never continues an expression.
    pub(super) fn starts_afresh(self) -> bool {
        use Token::*;
        match self {
            Name | Symbol | Label | Macro | Number | String | FormatStart | Regex | Root | Bang
            | Wildcard | Ellipsis | OpenBrace | Invalid => true,
            If | Else | Catch | Then | In | And | Or | Xor => false,
            _ => self.is_keyword(),
        }
    }

    /// Whether a `return`, `break` or `throw` before it has no operand.
    pub(super) fn ends_operand(self) -> bool {
        use Token::*;
        self.closes() || matches!(self, Semicolon | Comma | Else | Catch)
    }

    /// The keywords are declared together, from `And` to `Xor`.
    pub(super) fn is_keyword(self) -> bool {
        (Self::And as u8..=Self::Xor as u8).contains(&(self as u8))
    }
}
