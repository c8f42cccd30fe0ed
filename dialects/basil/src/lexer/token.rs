//! The tokens of Basil.

use logos::{Lexer, Logos};

use super::literal::find_unescaped;

/// Those without a pattern are made from a [`Token::Name`], or from their neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Logos)]
#[logos(skip r"[ \t\r\x0b\x0c]+")]
pub(crate) enum Token<'s> {
    #[regex(r"[A-Za-z_][A-Za-z0-9_$%@&]*")]
    Name(&'s str),
    #[regex(r"[0-9]+(\.[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    /// What stands between the quotes, escapes and all.
    #[token("\"", string_body)]
    Text(&'s str),
    /// The text of an interpolated string before its first hole.
    TextHead(&'s str),
    TextMiddle(&'s str),
    TextTail(&'s str),
    /// `name:`
    LabelName(&'s str),

    #[token("'", rest_of_line)]
    #[token("//", rest_of_line)]
    #[token("#", rest_of_line)]
    #[regex(r"[Rr][Ee][Mm][A-Za-z0-9_$%@&]*", rest_of_line, priority = 10)]
    Comment,
    #[token("\n")]
    LineEnd,
    #[token(";")]
    Separator,
    /// After a dictionary's key. Elsewhere a colon is a separator.
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,

    // Each of these four follows an operand, and has a twin below that starts one.
    #[token("(")]
    OpenArguments,
    #[token("[")]
    OpenIndex,
    #[token("-")]
    Minus,
    #[token(".")]
    Dot,
    OpenGroup,
    OpenList,
    Negate,
    LeadingDot,

    #[token("{")]
    OpenBlock,
    OpenDictionary,
    #[token(")")]
    CloseParenthesis,
    #[token("]")]
    CloseBracket,
    #[token("}")]
    CloseBlock,
    CloseDictionary,

    #[token("+")]
    Plus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("=")]
    Assign,
    #[token("==")]
    Equal,
    #[token("!=")]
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

    And,
    As,
    Author,
    Begin,
    Break,
    Case,
    /// With the variable that follows it, if one does.
    Catch(Option<&'s str>),
    Class,
    Continue,
    Describe,
    Dim,
    Each,
    Else,
    End,
    /// `END IF`, `END WHILE` or `END BLOCK`: each closes any `BEGIN`.
    EndBlock,
    EndFunc,
    EndSelect,
    EndTry,
    EndType,
    EndWith,
    Eval,
    Exec,
    Exit,
    False,
    Finally,
    For,
    Func,
    Gosub,
    Goto,
    If,
    In,
    Is,
    Label,
    Let,
    Mod,
    New,
    Next,
    Not,
    Null,
    Or,
    Print,
    Println,
    Raise,
    Return,
    Select,
    Setenv,
    Shell,
    /// The name `SLEEP` before an operand that has no parentheses.
    Sleep,
    Step,
    Stop,
    Sub,
    Then,
    To,
    True,
    Try,
    Type,
    While,
    With,
    /// A reserved word that means nothing, or a mistake that is already reported.
    Invalid,
}

impl Token<'_> {
    /// Whether a `(`, `[`, `-` or `.` after this token goes on with what came before.
    pub fn ends_operand(self) -> bool {
        use Token::*;
        matches!(
            self,
            Name(_)
                | Number(_)
                | Text(_)
                | TextTail(_)
                | True
                | False
                | Null
                | Author
                | Class
                | Eval
                | Exec
                | CloseParenthesis
                | CloseBracket
                | CloseDictionary
        )
    }

    /// Whether a line that ends in this token goes on in the next.
    pub fn continues_line(self) -> bool {
        use Token::*;
        matches!(
            self,
            Plus | Minus
                | Negate
                | Star
                | Slash
                | Dot
                | LeadingDot
                | Comma
                | Assign
                | Equal
                | NotEqual
                | Less
                | LessOrEqual
                | Greater
                | GreaterOrEqual
                | And
                | Or
                | Mod
                | To
                | Step
        )
    }

    /// Whether an expression, and not a statement, comes after this token.
    pub fn wants_operand(self) -> bool {
        use Token::*;
        self.continues_line()
            || matches!(
                self,
                OpenArguments
                    | OpenGroup
                    | OpenIndex
                    | OpenList
                    | TextHead(_)
                    | TextMiddle(_)
                    | Colon
                    | Not
                    | In
                    | If
                    | While
                    | With
                    | Case
                    | Print
                    | Println
                    | Raise
                    | Return
                    | Exit
                    | Describe
                    | Sleep
                    | Shell
            )
    }

    /// Whether this token starts a statement and can be no part of an expression.
    pub fn starts_statement(self) -> bool {
        use Token::*;
        matches!(
            self,
            Let | Dim
                | Print
                | Println
                | If
                | While
                | For
                | Func
                | Sub
                | Try
                | Select
                | With
                | Raise
                | Return
                | Goto
                | Gosub
                | Break
                | Continue
                | Exit
        )
    }

    /// Whether this token ends a block, or one section of it.
    pub fn ends_section(self) -> bool {
        use Token::*;
        matches!(
            self,
            End | EndBlock
                | EndFunc
                | EndSelect
                | EndTry
                | EndType
                | EndWith
                | CloseBlock
                | Next
                | Else
                | Case
                | Catch(_)
                | Finally
        )
    }
}

fn rest_of_line<'s>(lexer: &mut Lexer<'s, Token<'s>>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
}

/// Takes the text up to the closing quote. Without one it takes all that is left, and fails.
fn string_body<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Option<&'s str> {
    let rest = lexer.remainder();
    let length = find_unescaped(rest, "\"");
    lexer.bump(length.map_or(rest.len(), |length| length + 1));
    Some(&rest[..length?])
}
