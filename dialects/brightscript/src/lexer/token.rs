//! The tokens of BrightScript.

use logos::Logos;

/// A token. Those without a pattern are made by the [`Lexer`](super::Lexer) out of their context.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\x0C]+")]
pub(crate) enum Token<'s> {
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*[$%!#&]?")]
    Name(&'s str),
    #[regex(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eEdD][+-]?[0-9]+)?[%!#&]?")]
    #[regex(r"&[hH][0-9A-Fa-f]+[%&]?")]
    Number(&'s str),
    /// With its quotes.
    #[regex(r#""([^"\n]|"")*""#)]
    String(&'s str),
    #[regex(r#""([^"\n]|"")*"#)]
    UnclosedString,
    #[token("'")]
    Comment,
    #[token("#")]
    Directive,
    #[token("\n")]
    Newline,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("@")]
    At,
    #[token("?.")]
    OptionalDot,
    #[token("?@")]
    OptionalAt,
    #[token("?(")]
    OptionalCall,
    #[token("?[")]
    #[token("?.[")]
    OptionalIndex,
    /// The `(` of arguments or parameters.
    #[token("(")]
    OpenCall,
    /// A `(` that starts an operand.
    OpenGroup,
    #[token(")")]
    CloseParen,
    #[token("[")]
    #[token(".[")]
    OpenIndex,
    /// A `[` that starts an operand.
    OpenArray,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    /// A `+` that starts an operand.
    PlusSign,
    /// A `-` that starts an operand.
    MinusSign,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("\\")]
    Backslash,
    #[token("^")]
    Caret,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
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
    #[token("+=")]
    PlusEqual,
    #[token("-=")]
    MinusEqual,
    #[token("*=")]
    StarEqual,
    #[token("/=")]
    SlashEqual,
    #[token("\\=")]
    BackslashEqual,
    #[token("<<=")]
    ShiftLeftEqual,
    #[token(">>=")]
    ShiftRightEqual,
    #[token("++")]
    Increment,
    #[token("--")]
    Decrement,
    #[token("?")]
    Print,
    Label(&'s str),
    And,
    As,
    Catch,
    ContinueFor,
    ContinueWhile,
    Dim,
    Else,
    ElseIf,
    End,
    EndFor,
    EndFunction,
    EndIf,
    EndSub,
    EndTry,
    EndWhile,
    ExitFor,
    ExitWhile,
    False,
    For,
    ForEach,
    Function,
    Goto,
    If,
    In,
    Invalid,
    Let,
    Library,
    LineNum,
    Mod,
    Next,
    Not,
    Or,
    Return,
    Step,
    Stop,
    Sub,
    Then,
    Throw,
    To,
    True,
    Try,
    While,
    /// What no rule accepts: a stray character, or half of a two-word keyword.
    Unusable,
}

impl Token<'_> {
    /// Whether an expression can end with this token.
    pub(super) fn ends_operand(self) -> bool {
        use Token::*;
        self.takes_brackets()
            || matches!(
                self,
                Number(_) | String(_) | True | False | Invalid | LineNum
            )
    }

    /// Whether a bracket after this token calls or indexes what it ends.
    pub(super) fn takes_brackets(self) -> bool {
        use Token::*;
        matches!(
            self,
            Name(_) | CloseParen | CloseBracket | CloseBrace | EndFunction | EndSub
        )
    }

    /// Whether this token can only be the first of a statement, or of a part of a block.
    pub(super) fn is_statement_keyword(self) -> bool {
        use Token::*;
        let opens_block = matches!(self, If | For | ForEach | While | Try);
        let divides_block = matches!(self, Else | ElseIf | Catch);
        let leaves_pass = matches!(self, ExitFor | ExitWhile | ContinueFor | ContinueWhile);
        let is_simple = matches!(self, Print | Let | Dim | Throw | Goto | Return | End | Stop);
        opens_block || divides_block || leaves_pass || is_simple || self.ends_block()
    }

    pub(crate) fn ends_block(self) -> bool {
        use Token::*;
        matches!(
            self,
            EndIf | EndFor | Next | EndWhile | EndTry | EndFunction | EndSub
        )
    }
}
