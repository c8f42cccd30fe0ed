//! A script as it is written. Names and literals are slices of the source.

use rethrow_core::source::{Offset, Span};
use rethrow_core::stack::Node;

pub(crate) type Block<'src> = Vec<Statement<'src>>;

/// A condition, and what runs if it holds.
pub(crate) type Branch<'src> = (Expression<'src>, Block<'src>);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Name<'src> {
    pub(crate) text: &'src str,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct Statement<'src> {
    pub(crate) kind: StatementKind<'src>,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum StatementKind<'src> {
    /// An expression on its own, which the lowering accepts only if it is a call.
    Call(Expression<'src>),
    Assign(Expression<'src>, Expression<'src>),
    /// `target += value` and the like.
    Update(Expression<'src>, Operator, Expression<'src>),
    /// `target++` or `target--`.
    Step(Expression<'src>, Operator),
    Print(Vec<PrintItem<'src>>),
    Dim(Vec<(Name<'src>, Vec<Expression<'src>>)>),
    If(Vec<Branch<'src>>, Option<Block<'src>>),
    While(Expression<'src>, Block<'src>),
    /// The last part of a FOR or a FOR EACH is the variable that its NEXT names.
    For(Box<Counter<'src>>, Block<'src>, Option<Name<'src>>),
    ForEach(
        Name<'src>,
        Expression<'src>,
        Block<'src>,
        Option<Name<'src>>,
    ),
    Try(Block<'src>, Name<'src>, Block<'src>),
    Throw(Expression<'src>),
    Return(Option<Expression<'src>>),
    Exit(Loop),
    Continue(Loop),
    Goto(Name<'src>),
    Label(Name<'src>),
    End,
    Stop,
    Library(Name<'src>),
    Function(Name<'src>, Box<Function<'src>>),
    /// Stands where a syntax error was reported.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Loop {
    For,
    While,
}

#[derive(Debug)]
pub(crate) struct Counter<'src> {
    pub(crate) variable: Name<'src>,
    pub(crate) first: Expression<'src>,
    pub(crate) last: Expression<'src>,
    pub(crate) step: Option<Expression<'src>>,
}

#[derive(Debug)]
pub(crate) enum PrintItem<'src> {
    Value(Expression<'src>),
    Comma,
    Semicolon,
}

#[derive(Debug)]
pub(crate) struct Function<'src> {
    pub(crate) is_sub: bool,
    pub(crate) signature: Signature<'src>,
    pub(crate) body: Block<'src>,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct Signature<'src> {
    pub(crate) parameters: Vec<Parameter<'src>>,
    pub(crate) result: Option<Name<'src>>,
}

#[derive(Debug)]
pub(crate) struct Parameter<'src> {
    pub(crate) name: Name<'src>,
    pub(crate) default: Option<Expression<'src>>,
    pub(crate) declared: Option<Name<'src>>,
}

#[derive(Debug)]
pub(crate) struct Expression<'src> {
    pub(crate) kind: ExpressionKind<'src>,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum ExpressionKind<'src> {
    Name(&'src str),
    Number(&'src str),
    /// With its quotes.
    String(&'src str),
    Boolean(bool),
    Invalid,
    LineNumber,
    Array(Vec<Expression<'src>>),
    Table(Vec<(Key<'src>, Expression<'src>)>),
    Function(Box<Function<'src>>),
    Unary(Prefix, Node<Expression<'src>>),
    Binary(Node<Binary<'src>>),
    Postfix(Node<Postfix<'src>>),
}

#[derive(Debug)]
pub(crate) struct Binary<'src> {
    pub(crate) left: Expression<'src>,
    pub(crate) operator: Operator,
    pub(crate) operator_span: Span,
    pub(crate) right: Expression<'src>,
}

#[derive(Debug)]
pub(crate) struct Postfix<'src> {
    pub(crate) base: Expression<'src>,
    pub(crate) suffix: Suffix<'src>,
    pub(crate) suffix_span: Span,
    /// Written with `?`, so that an invalid base gives invalid.
    pub(crate) is_optional: bool,
}

#[derive(Debug)]
pub(crate) enum Suffix<'src> {
    Member(Name<'src>),
    /// `@name`, of an XML element.
    Attribute,
    Index(Vec<Expression<'src>>),
    Call(Vec<Expression<'src>>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Key<'src> {
    Name(&'src str),
    /// With its quotes.
    String(&'src str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prefix {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Power,
    Multiply,
    Divide,
    IntegerDivide,
    Modulo,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
}

impl<'src> Function<'src> {
    pub(crate) fn new(
        is_sub: bool,
        signature: Signature<'src>,
        body: Block<'src>,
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

impl<'src> Expression<'src> {
    pub(crate) fn new((kind, span): (ExpressionKind<'src>, Span)) -> Self {
        Self { kind, span }
    }

    /// Stands where a syntax error was reported.
    pub(crate) fn broken() -> Self {
        Self::new((ExpressionKind::Invalid, Span::default()))
    }

    pub(crate) fn unary((prefix, prefix_span): (Prefix, Span), operand: Self) -> Self {
        let span = prefix_span.to(operand.span);
        Self::new((ExpressionKind::Unary(prefix, operand.into()), span))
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
        Self::new((ExpressionKind::Binary(binary.into()), span))
    }

    pub(crate) fn followed_by(
        self,
        (suffix, suffix_span): (Suffix<'src>, Span),
        is_optional: bool,
    ) -> Self {
        let span = self.span.to(suffix_span);
        let postfix = Postfix {
            base: self,
            suffix,
            suffix_span,
            is_optional,
        };
        Self::new((ExpressionKind::Postfix(postfix.into()), span))
    }
}

pub(crate) fn append<T>(mut items: Vec<T>, item: T) -> Vec<T> {
    items.push(item);
    items
}

/// The text that a string literal stands for.
pub(crate) fn unquote(literal: &str) -> String {
    literal[1..literal.len() - 1].replace("\"\"", "\"")
}
