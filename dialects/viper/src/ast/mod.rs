//! The syntax tree of Viper BASIC.

mod walk;

use std::rc::Rc;

use rethrow_core::source::{Offset, Span};
use rethrow_core::stack::Node;
use rethrow_core::tree::{BinaryOp, Comparison};

use crate::library::FileMode;
pub(crate) use walk::walk;

pub(crate) type Block = Vec<Stmt>;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    /// In capitals, with its suffix. The span has the spelling.
    pub key: Rc<str>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LabelKey {
    Number(i64),
    Name(Rc<str>),
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub key: LabelKey,
    pub span: Span,
}

pub(crate) struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

pub(crate) enum StmtKind {
    Label(Label),
    Assign(Place, Expr),
    Swap(Place, Place),
    Dim(Vec<Declaration>),
    Redim(Name, Expr),
    Const(Declaration),
    Static(Declaration),
    Shared(Vec<Name>),
    If(Vec<Branch>, Option<Block>),
    While(Expr, Block),
    Do(Option<Test>, Block, Option<Test>),
    For(Box<For>),
    Select(Select),
    Exit(Exit),
    Goto(Label),
    Gosub(Label),
    Return(Option<Expr>),
    End,
    Call(Place),
    Procedure(Rc<Procedure>),
    OnError(Label),
    Resume(Resume),
    Error(Expr),
    Randomize(Expr),
    Io(Io),
    /// An expression by itself, which only the REPL accepts.
    Show(Expr),
    /// Stands for a statement whose syntax error has been reported.
    Invalid,
}

pub(crate) enum Io {
    Print(Vec<PrintItem>),
    Input(Option<Expr>, Vec<Place>),
    LineInput(Option<Expr>, Place),
    Open(Expr, FileMode, Expr),
    Close(Expr),
    Seek(Expr, Expr),
    PrintFile(Expr, Vec<Expr>),
    WriteFile(Expr, Vec<Expr>),
    InputFile(Expr, Place),
    LineInputFile(Expr, Place),
}

pub(crate) enum PrintItem {
    Value(Expr),
    Comma(Span),
    Semicolon,
}

/// A name with or without brackets after it: a variable, an element or a call.
pub(crate) struct Place {
    pub name: Name,
    pub arguments: Option<Vec<Expr>>,
    pub span: Span,
}

pub(crate) struct Declaration {
    pub name: Name,
    /// Empty for a scalar.
    pub bounds: Vec<Expr>,
    pub type_name: Option<Name>,
    pub value: Option<Expr>,
}

pub(crate) struct Branch {
    pub condition: Expr,
    pub body: Block,
}

pub(crate) enum Test {
    While(Expr),
    Until(Expr),
}

pub(crate) struct For {
    pub counter: Name,
    pub start: Expr,
    pub limit: Expr,
    pub step: Option<Expr>,
    pub body: Block,
    pub next: Span,
}

pub(crate) struct Select {
    pub selector: Expr,
    /// What stands before the first `CASE`, where only labels belong.
    pub preamble: Block,
    pub arms: Vec<Arm>,
}

pub(crate) struct Arm {
    /// Empty for `CASE ELSE`.
    pub patterns: Vec<Pattern>,
    pub body: Block,
    pub span: Span,
}

pub(crate) struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

pub(crate) enum PatternKind {
    Integer(i64),
    Range(i64, i64),
    Relation(Comparison, i64),
    String(Rc<str>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    For,
    While,
    Do,
    Sub,
    Function,
}

pub(crate) enum Resume {
    Same,
    Next,
    Label(Label),
}

pub(crate) struct Procedure {
    pub is_function: bool,
    pub header: Header,
    pub body: Block,
}

pub(crate) struct Header {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub type_name: Option<Name>,
}

pub(crate) struct Parameter {
    pub name: Name,
    pub is_array: bool,
    pub type_name: Option<Name>,
}

pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub(crate) enum ExprKind {
    Integer(i64),
    Double(f64),
    /// One character for each byte.
    String(Rc<str>),
    Boolean(bool),
    Place(Node<Place>),
    /// `#n`, as the argument of a function.
    Channel(Node<Expr>),
    Unary(Unary, Node<Expr>),
    Binary(Binary, Node<Expr>, Node<Expr>),
    /// Stands for an expression whose syntax error has been reported.
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Arithmetic(BinaryOp),
    Compare(Comparison),
    Logic(Logic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Logic {
    And,
    AndAlso,
    Or,
    OrElse,
}

impl Name {
    pub fn new(start: Offset, key: Rc<str>, end: Offset) -> Self {
        let span = Span::new(start, end);
        Self { key, span }
    }

    /// Without its suffix.
    pub fn stem(&self) -> &str {
        self.key.trim_end_matches(['$', '#', '!', '%', '&'])
    }
}

impl Label {
    pub fn new(start: Offset, key: LabelKey, end: Offset) -> Self {
        let span = Span::new(start, end);
        Self { key, span }
    }
}

impl Stmt {
    pub fn new(start: Offset, kind: StmtKind, end: Offset) -> Self {
        let span = Span::new(start, end);
        Self { kind, span }
    }

    pub fn label(start: Offset, key: LabelKey, end: Offset) -> Self {
        Self::new(start, StmtKind::Label(Label::new(start, key, end)), end)
    }
}

impl StmtKind {
    pub fn procedure(is_function: bool, header: Option<Header>, body: Block) -> Self {
        let Some(header) = header else {
            return Self::Invalid;
        };
        Self::Procedure(Rc::new(Procedure {
            is_function,
            header,
            body,
        }))
    }

    pub fn for_loop(
        header: Option<(Name, Expr, Expr, Option<Expr>)>,
        body: Block,
        next: Span,
    ) -> Self {
        let Some((counter, start, limit, step)) = header else {
            return Self::Invalid;
        };
        Self::For(Box::new(For {
            counter,
            start,
            limit,
            step,
            body,
            next,
        }))
    }
}

impl Place {
    pub fn new(name: Name, arguments: Option<Vec<Expr>>, end: Offset) -> Self {
        let span = Span::new(name.span.start, end);
        Self {
            name,
            arguments,
            span,
        }
    }
}

impl Declaration {
    pub fn scalar(name: Name, type_name: Option<Name>, value: Option<Expr>) -> Self {
        Self {
            name,
            bounds: Vec::new(),
            type_name,
            value,
        }
    }
}

impl Expr {
    pub fn new(start: Offset, kind: ExprKind, end: Offset) -> Self {
        let span = Span::new(start, end);
        Self { kind, span }
    }

    pub fn unary(start: Offset, operator: Unary, operand: Self) -> Self {
        let end = operand.span.end;
        Self::new(start, ExprKind::Unary(operator, operand.into()), end)
    }

    pub fn binary(left: Self, operator: Binary, right: Self) -> Self {
        let span = left.span.to(right.span);
        let kind = ExprKind::Binary(operator, left.into(), right.into());
        Self { kind, span }
    }
}

impl Test {
    pub fn condition(&self) -> &Expr {
        match self {
            Self::While(condition) | Self::Until(condition) => condition,
        }
    }
}
