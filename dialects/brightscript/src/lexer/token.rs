//! The tokens, and the keywords among them.

use logos::Logos;

/// A token. Those without a pattern are made by the [`Lexer`](super::Lexer) out of their context.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\x0C]+")]
pub(crate) enum Token<'src> {
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*[$%!#&]?")]
    Name(&'src str),
    #[regex(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eEdD][+-]?[0-9]+)?[%!#&]?")]
    #[regex(r"&[hH][0-9A-Fa-f]+[%&]?")]
    Number(&'src str),
    /// With its quotes.
    #[regex(r#""([^"\n]|"")*""#)]
    String(&'src str),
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
    Label(&'src str),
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

/// Words that are keywords wherever they stand, except as members and keys.
const RESERVED: &[(&str, Token<'static>)] = &[
    ("and", Token::And),
    ("dim", Token::Dim),
    ("each", Token::Unusable),
    ("else", Token::Else),
    ("elseif", Token::ElseIf),
    ("end", Token::End),
    ("endfor", Token::EndFor),
    ("endfunction", Token::EndFunction),
    ("endif", Token::EndIf),
    ("endsub", Token::EndSub),
    ("endtry", Token::EndTry),
    ("endwhile", Token::EndWhile),
    ("exit", Token::Unusable),
    ("exitwhile", Token::ExitWhile),
    ("false", Token::False),
    ("for", Token::For),
    ("function", Token::Function),
    ("goto", Token::Goto),
    ("if", Token::If),
    ("invalid", Token::Invalid),
    ("let", Token::Let),
    ("line_num", Token::LineNum),
    ("mod", Token::Mod),
    ("next", Token::Next),
    ("not", Token::Not),
    ("or", Token::Or),
    ("print", Token::Print),
    ("return", Token::Return),
    ("step", Token::Step),
    ("stop", Token::Stop),
    ("sub", Token::Sub),
    ("then", Token::Then),
    ("throw", Token::Throw),
    ("to", Token::To),
    ("true", Token::True),
    ("while", Token::While),
];

const PAIRS: &[(&str, &str, Token<'static>)] = &[
    ("continue", "for", Token::ContinueFor),
    ("continue", "while", Token::ContinueWhile),
    ("else", "if", Token::ElseIf),
    ("end", "for", Token::EndFor),
    ("end", "function", Token::EndFunction),
    ("end", "if", Token::EndIf),
    ("end", "sub", Token::EndSub),
    ("end", "try", Token::EndTry),
    ("end", "while", Token::EndWhile),
    ("exit", "for", Token::ExitFor),
    ("exit", "while", Token::ExitWhile),
    ("for", "each", Token::ForEach),
];

impl Token<'_> {
    pub(super) fn reserved(word: &str) -> Option<Self> {
        RESERVED
            .iter()
            .find(|(keyword, _)| word.eq_ignore_ascii_case(keyword))
            .map(|(_, token)| *token)
    }

    pub(super) fn two_word_keyword(first: &str, second: &str) -> Option<Self> {
        PAIRS
            .iter()
            .find(|(a, b, _)| first.eq_ignore_ascii_case(a) && second.eq_ignore_ascii_case(b))
            .map(|(_, _, token)| *token)
    }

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
        matches!(
            self,
            Print | Let | Dim | If | For | ForEach | While | Try | Throw | Goto
        ) || matches!(
            self,
            Return | ExitFor | ExitWhile | ContinueFor | ContinueWhile
        ) || matches!(self, End | Stop | Else | ElseIf | Catch)
            || self.ends_block()
    }

    pub(crate) fn ends_block(self) -> bool {
        use Token::*;
        matches!(
            self,
            EndIf | EndFor | Next | EndWhile | EndTry | EndFunction | EndSub
        )
    }
}
