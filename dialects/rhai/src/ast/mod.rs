//! The syntax tree of a Rhai script. It borrows its names and strings from the source.

mod position;

use std::borrow::Cow;

use rethrow_core::source::Span;
use rethrow_core::stack::Node;
pub(crate) use rethrow_core::syntax::Name;
use rethrow_core::syntax::append;
use rethrow_core::tree::{BinaryOp, Comparison, LogicOp, UnaryOp};

pub(crate) struct Block<'s> {
    pub statements: Vec<Stmt<'s>>,
    pub span: Span,
}

pub(crate) struct Stmt<'s> {
    pub kind: StmtKind<'s>,
    pub span: Span,
}

pub(crate) enum StmtKind<'s> {
    Expr(Expr<'s>),
    Let(Let<'s>),
    Assign(Box<Assign<'s>>),
    Try(Node<Try<'s>>),
    Function(Node<Function<'s>>),
    Import(Expr<'s>, Option<Name<'s>>),
    ExportLet(Let<'s>),
    /// A variable, and the name that importers know it by.
    Export(Name<'s>, Option<Name<'s>>),
}

pub(crate) struct Let<'s> {
    pub is_constant: bool,
    pub name: Name<'s>,
    pub value: Option<Expr<'s>>,
}

pub(crate) struct Assign<'s> {
    pub target: Expr<'s>,
    /// The `+` of `+=`.
    pub operator: Option<BinaryOp>,
    pub sign: Span,
    pub value: Expr<'s>,
}

pub(crate) struct Try<'s> {
    pub body: Block<'s>,
    pub variable: Option<Name<'s>>,
    pub handler: Block<'s>,
}

pub(crate) struct Function<'s> {
    pub is_private: bool,
    /// The type that `this` must have.
    pub receiver: Option<Cow<'s, str>>,
    pub name: Name<'s>,
    pub parameters: Vec<Name<'s>>,
    pub body: Block<'s>,
}

pub(crate) struct Expr<'s> {
    pub kind: ExprKind<'s>,
    pub span: Span,
}

pub(crate) enum ExprKind<'s> {
    Unit,
    Bool(bool),
    Integer(i64),
    Float(f64),
    Char(char),
    String(Cow<'s, str>),
    /// A back-tick string: strings and blocks.
    Template(Vec<Expr<'s>>),
    Array(Vec<Expr<'s>>),
    Map(Vec<Entry<'s>>),
    /// An operand that is left out: `return;`, `..5`, `5..`.
    Omitted,
    This,
    Variable(Path<'s>),
    Call(Box<Call<'s>>),
    Chain(Node<Expr<'s>>, Vec<Link<'s>>),
    Unary(UnaryOp, Node<Expr<'s>>),
    Binary(Node<Expr<'s>>, Infix, Node<Expr<'s>>),
    Closure(Vec<Name<'s>>, Node<Stmt<'s>>),
    Block(Node<Block<'s>>),
    If(Node<If<'s>>),
    Switch(Node<Expr<'s>>, Vec<Arm<'s>>),
    Loop(Node<Loop<'s>>),
    Return(Node<Expr<'s>>),
    Throw(Node<Expr<'s>>),
    Break(Node<Expr<'s>>),
    Continue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Logic(LogicOp),
    Compare(Comparison),
    Binary(BinaryOp),
    Coalesce,
    In,
    NotIn,
}

#[derive(Clone, Copy)]
pub(crate) struct Infix {
    pub operator: Operator,
    pub span: Span,
}

pub(crate) struct Entry<'s> {
    pub key: Cow<'s, str>,
    pub key_span: Span,
    pub value: Expr<'s>,
}

/// `a::b::name`.
pub(crate) struct Path<'s> {
    pub modules: Vec<Name<'s>>,
    pub name: Name<'s>,
}

pub(crate) struct Call<'s> {
    pub path: Path<'s>,
    /// Written `name!(...)`.
    pub in_caller_scope: bool,
    pub arguments: Vec<Expr<'s>>,
}

pub(crate) struct Link<'s> {
    pub kind: LinkKind<'s>,
    /// Written `?.` or `?[`.
    pub is_optional: bool,
    pub span: Span,
}

pub(crate) enum LinkKind<'s> {
    Property(Name<'s>),
    Method(Name<'s>, Vec<Expr<'s>>),
    Index(Expr<'s>),
}

pub(crate) struct If<'s> {
    pub branches: Vec<(Expr<'s>, Block<'s>)>,
    pub otherwise: Option<Block<'s>>,
}

pub(crate) struct Arm<'s> {
    /// Empty for `_`.
    pub patterns: Vec<Expr<'s>>,
    pub guard: Option<Expr<'s>>,
    pub body: Stmt<'s>,
    pub span: Span,
}

pub(crate) struct Loop<'s> {
    pub control: Control<'s>,
    pub body: Block<'s>,
}

pub(crate) enum Control<'s> {
    Forever,
    While(Expr<'s>),
    DoWhile(Expr<'s>),
    DoUntil(Expr<'s>),
    For {
        item: Name<'s>,
        counter: Option<Name<'s>>,
        source: Expr<'s>,
    },
}

impl<'s> Expr<'s> {
    pub(crate) fn binary(left: Self, infix: Infix, right: Self) -> Self {
        Self {
            span: left.span.to(right.span),
            kind: ExprKind::Binary(left.into(), infix, right.into()),
        }
    }

    /// Adds a link. Parentheses do not end a chain: `(a.b).c()` changes `a`.
    pub(crate) fn link(self, link: Link<'s>) -> Self {
        let span = self.span.to(link.span);
        let kind = match self.kind {
            ExprKind::Chain(root, links) => ExprKind::Chain(root, append(links, link)),
            _ => ExprKind::Chain(self.into(), vec![link]),
        };
        Self { kind, span }
    }
}

impl<'s> ExprKind<'s> {
    pub(crate) fn unary(prefix: UnaryOp, operand: Expr<'s>) -> Self {
        match (prefix, &operand.kind) {
            (UnaryOp::Negate, &Self::Integer(i64::MIN)) => Self::Float(-(i64::MIN as f64)),
            (UnaryOp::Negate, &Self::Integer(value)) => Self::Integer(-value),
            (UnaryOp::Negate, &Self::Float(value)) => Self::Float(-value),
            (UnaryOp::Plus, Self::Integer(_) | Self::Float(_)) => operand.kind,
            _ => Self::Unary(prefix, operand.into()),
        }
    }

    pub(crate) fn call(path: Path<'s>, in_caller_scope: bool, arguments: Vec<Expr<'s>>) -> Self {
        Self::Call(Box::new(Call {
            path,
            in_caller_scope,
            arguments,
        }))
    }

    pub(crate) fn repeat(control: Control<'s>, body: Block<'s>) -> Self {
        Self::Loop(Loop { control, body }.into())
    }
}

impl<'s> From<Expr<'s>> for Stmt<'s> {
    fn from(expr: Expr<'s>) -> Self {
        Self {
            span: expr.span,
            kind: StmtKind::Expr(expr),
        }
    }
}

impl<'s> From<Name<'s>> for Path<'s> {
    fn from(name: Name<'s>) -> Self {
        let modules = Vec::new();
        Self { modules, name }
    }
}

impl<'s> Path<'s> {
    pub(crate) fn join(self, name: Name<'s>) -> Self {
        let modules = append(self.modules, self.name);
        Self { modules, name }
    }
}
