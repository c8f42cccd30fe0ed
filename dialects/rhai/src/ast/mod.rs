//! Rhai's own syntax tree.

mod operator;
mod position;

use std::borrow::Cow;

use rethrow_core::source::Span;
use rethrow_core::stack::Node;

use crate::lexer::Survey;

pub(crate) use operator::{Infix, Operands, Operator, binary};

pub(crate) struct Script<'s> {
    pub body: Block<'s>,
    pub comments: Vec<Span>,
    pub open_comment: Option<Span>,
    pub survey: Survey<'s>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Name<'s> {
    pub text: &'s str,
    pub span: Span,
}

pub(crate) struct Block<'s> {
    pub statements: Vec<Statement<'s>>,
    pub span: Span,
}

pub(crate) struct Statement<'s> {
    pub kind: StatementKind<'s>,
    pub span: Span,
}

pub(crate) enum StatementKind<'s> {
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
    pub operator: Option<Operator>,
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
    Unary(Prefix, Node<Expr<'s>>),
    Binary(Node<Expr<'s>>, Infix, Node<Expr<'s>>),
    Closure(Vec<Name<'s>>, Node<Statement<'s>>),
    Block(Node<Block<'s>>),
    If(Node<If<'s>>),
    Switch(Node<Expr<'s>>, Vec<Arm<'s>>),
    Loop(Node<Loop<'s>>),
    Return(Node<Expr<'s>>),
    Throw(Node<Expr<'s>>),
    Break(Node<Expr<'s>>),
    Continue,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Prefix {
    Minus,
    Plus,
    Not,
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
    pub body: Statement<'s>,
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

pub(crate) fn push<T>(mut items: Vec<T>, more: impl Into<Option<T>>) -> Vec<T> {
    items.extend(more.into());
    items
}

impl<'s> Expr<'s> {
    /// Adds a link. Parentheses do not end a chain: `(a.b).c()` changes `a`.
    pub(crate) fn link(self, link: Link<'s>) -> Self {
        let span = self.span.to(link.span);
        let kind = match self.kind {
            ExprKind::Chain(root, links) => ExprKind::Chain(root, push(links, link)),
            _ => ExprKind::Chain(self.into(), vec![link]),
        };
        Self { kind, span }
    }
}

impl<'s> ExprKind<'s> {
    pub(crate) fn unary(prefix: Prefix, operand: Expr<'s>) -> Self {
        match (prefix, &operand.kind) {
            (Prefix::Minus, &Self::Integer(i64::MIN)) => Self::Float(-(i64::MIN as f64)),
            (Prefix::Minus, &Self::Integer(value)) => Self::Integer(-value),
            (Prefix::Minus, &Self::Float(value)) => Self::Float(-value),
            (Prefix::Plus, Self::Integer(_) | Self::Float(_)) => operand.kind,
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

impl<'s> From<Expr<'s>> for Statement<'s> {
    fn from(expr: Expr<'s>) -> Self {
        Self {
            span: expr.span,
            kind: StatementKind::Expr(expr),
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
        let modules = push(self.modules, self.name);
        Self { modules, name }
    }
}
