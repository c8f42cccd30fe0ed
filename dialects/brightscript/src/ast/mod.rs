//! The syntax tree of a BrightScript file. It borrows its names and literals from the source.

use rethrow_core::source::{Offset, Span};
use rethrow_core::stack::Node;
pub(crate) use rethrow_core::syntax::Name;
use rethrow_core::tree::{BinaryOp, Comparison, LogicOp, UnaryOp};

pub(crate) type Block<'s> = Vec<Stmt<'s>>;

/// A condition, and what runs if it holds.
pub(crate) type Branch<'s> = (Expr<'s>, Block<'s>);

pub(crate) struct Stmt<'s> {
    pub kind: StmtKind<'s>,
    pub span: Span,
}

pub(crate) enum StmtKind<'s> {
    /// An expression on its own, which the lowering accepts only if it is a call.
    Call(Expr<'s>),
    Assign(Expr<'s>, Expr<'s>),
    /// `target += value` and the like.
    Update(Expr<'s>, BinaryOp, Expr<'s>),
    /// `target++` or `target--`.
    Step(Expr<'s>, BinaryOp),
    Print(Vec<PrintItem<'s>>),
    Dim(Vec<(Name<'s>, Vec<Expr<'s>>)>),
    If(Vec<Branch<'s>>, Option<Block<'s>>),
    While(Expr<'s>, Block<'s>),
    /// The last part of a FOR or a FOR EACH is the variable that its NEXT names.
    For(Box<Counter<'s>>, Block<'s>, Option<Name<'s>>),
    ForEach(Name<'s>, Expr<'s>, Block<'s>, Option<Name<'s>>),
    Try(Block<'s>, Name<'s>, Block<'s>),
    Throw(Expr<'s>),
    Return(Option<Expr<'s>>),
    Exit(Loop),
    Continue(Loop),
    Goto(Name<'s>),
    Label(Name<'s>),
    End,
    Stop,
    Library(Name<'s>),
    Function(Name<'s>, Box<Function<'s>>),
    /// Stands where a syntax error was reported.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Loop {
    For,
    While,
}

pub(crate) struct Counter<'s> {
    pub variable: Name<'s>,
    pub first: Expr<'s>,
    pub last: Expr<'s>,
    pub step: Option<Expr<'s>>,
}

pub(crate) enum PrintItem<'s> {
    Value(Expr<'s>),
    Comma,
    Semicolon,
}

pub(crate) struct Function<'s> {
    pub is_sub: bool,
    pub signature: Signature<'s>,
    pub body: Block<'s>,
    pub span: Span,
}

pub(crate) struct Signature<'s> {
    pub parameters: Vec<Parameter<'s>>,
    pub result: Option<Name<'s>>,
}

pub(crate) struct Parameter<'s> {
    pub name: Name<'s>,
    pub default: Option<Expr<'s>>,
    pub declared: Option<Name<'s>>,
}

pub(crate) struct Expr<'s> {
    pub kind: ExprKind<'s>,
    pub span: Span,
}

pub(crate) enum ExprKind<'s> {
    Name(&'s str),
    Number(&'s str),
    /// With its quotes.
    String(&'s str),
    Boolean(bool),
    Invalid,
    LineNumber,
    Array(Vec<Expr<'s>>),
    Table(Vec<(Key<'s>, Expr<'s>)>),
    Function(Box<Function<'s>>),
    Unary(UnaryOp, Node<Expr<'s>>),
    Binary(Node<Binary<'s>>),
    Postfix(Node<Postfix<'s>>),
}

pub(crate) struct Binary<'s> {
    pub left: Expr<'s>,
    pub operator: Operator,
    pub operator_span: Span,
    pub right: Expr<'s>,
}

pub(crate) struct Postfix<'s> {
    pub base: Expr<'s>,
    pub suffix: Suffix<'s>,
    pub suffix_span: Span,
    /// Written with `?`, so that an invalid base gives invalid.
    pub is_optional: bool,
}

pub(crate) enum Suffix<'s> {
    Member(Name<'s>),
    /// `@name`, of an XML element.
    Attribute,
    Index(Vec<Expr<'s>>),
    Call(Vec<Expr<'s>>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Key<'s> {
    Name(&'s str),
    /// With its quotes.
    String(&'s str),
}

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    Logic(LogicOp),
    Compare(Comparison),
    Binary(BinaryOp),
}

impl<'s> Function<'s> {
    pub(crate) fn new(
        is_sub: bool,
        signature: Signature<'s>,
        body: Block<'s>,
        start: Offset,
        end: Offset,
    ) -> Box<Self> {
        let span = Span::new(start, end);
        Box::new(Self {
            is_sub,
            signature,
            body,
            span,
        })
    }
}

impl<'s> Expr<'s> {
    pub(crate) fn new((kind, span): (ExprKind<'s>, Span)) -> Self {
        Self { kind, span }
    }

    /// Stands where a syntax error was reported.
    pub(crate) fn broken() -> Self {
        Self::new((ExprKind::Invalid, Span::default()))
    }

    pub(crate) fn unary((prefix, prefix_span): (UnaryOp, Span), operand: Self) -> Self {
        let span = prefix_span.to(operand.span);
        Self::new((ExprKind::Unary(prefix, operand.into()), span))
    }

    pub(crate) fn binary(
        left: Self,
        (operator, operator_span): (Operator, Span),
        right: Self,
    ) -> Self {
        let span = left.span.to(right.span);
        let binary = Binary {
            left,
            operator,
            operator_span,
            right,
        };
        Self::new((ExprKind::Binary(binary.into()), span))
    }

    pub(crate) fn followed_by(
        self,
        (suffix, suffix_span): (Suffix<'s>, Span),
        is_optional: bool,
    ) -> Self {
        let span = self.span.to(suffix_span);
        let postfix = Postfix {
            base: self,
            suffix,
            suffix_span,
            is_optional,
        };
        Self::new((ExprKind::Postfix(postfix.into()), span))
    }
}
