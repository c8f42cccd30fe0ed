//! The syntax tree of a Basil script. It borrows its names and strings from the source.

pub(crate) use rethrow_core::syntax::Name;
use rethrow_core::tree::{BinaryOp, Comparison, LogicOp};
mod walk;

use rethrow_core::source::{Offset, Span};
use rethrow_core::stack::Node;

pub(crate) struct Stmt<'s> {
    pub kind: Node<StmtKind<'s>>,
    pub span: Span,
}

pub(crate) enum StmtKind<'s> {
    /// `LET v = e`, and the forms of `DIM` that mean the same.
    Let(Name<'s>, Expr<'s>),
    /// `LET a(i, j) = e`
    SetElement(Name<'s>, Vec<Expr<'s>>, Expr<'s>),
    /// `x[k] = e`
    SetIndex(Expr<'s>, Expr<'s>, Expr<'s>),
    /// `x.f = e`
    SetMember(Expr<'s>, Name<'s>, Expr<'s>),
    Dim(Name<'s>, Declaration<'s>),
    Print {
        operands: Vec<Expr<'s>>,
        ends_line: bool,
    },
    Expr(Expr<'s>),
    Label(Name<'s>),
    Goto(Name<'s>),
    Gosub(Name<'s>),
    Return(Option<Expr<'s>>),
    ReturnTo(Name<'s>),
    Break,
    Continue,
    Raise(Option<Expr<'s>>),
    Exit(Option<Expr<'s>>),
    Exec(Expr<'s>),
    Describe(Expr<'s>),
    Setenv(Name<'s>, Expr<'s>),
    Shell,
    Block(Vec<Stmt<'s>>),
    If(Expr<'s>, Stmt<'s>, Option<Stmt<'s>>),
    While(Expr<'s>, Stmt<'s>),
    For(Counter<'s>, Stmt<'s>),
    ForEach(Name<'s>, Expr<'s>, Stmt<'s>),
    Select(Expr<'s>, Vec<Case<'s>>),
    With(Expr<'s>, Vec<Stmt<'s>>),
    Routine(Signature<'s>, Vec<Stmt<'s>>),
    Type(Name<'s>, Vec<Field<'s>>),
    Try(Try<'s>),
    /// Stands for a statement with a mistake that is already reported.
    Invalid,
}

pub(crate) enum Declaration<'s> {
    /// `DIM a(u, v) AS T`
    Array(Vec<Expr<'s>>, Option<Name<'s>>),
    /// `DIM a% = [x, y]`
    Items(Vec<Expr<'s>>),
    /// `DIM s$ AS STRING * N` or `DIM s$[N]`
    FixedString(usize),
    /// `DIM v AS T`, with the arguments that only an optional module's type would take.
    Record(Name<'s>, Vec<Expr<'s>>),
}

pub(crate) struct Counter<'s> {
    pub variable: Name<'s>,
    pub first: Expr<'s>,
    pub last: Expr<'s>,
    pub step: Option<Expr<'s>>,
}

pub(crate) struct Case<'s> {
    /// `CASE ELSE` has none.
    pub patterns: Vec<Pattern<'s>>,
    pub body: Vec<Stmt<'s>>,
    pub span: Span,
}

pub(crate) enum Pattern<'s> {
    Compare(Comparison, Expr<'s>),
    Range(Expr<'s>, Expr<'s>),
}

pub(crate) struct Signature<'s> {
    pub is_sub: bool,
    pub name: Name<'s>,
    pub parameters: Vec<Name<'s>>,
}

pub(crate) struct Field<'s> {
    pub name: Name<'s>,
    pub kind: FieldKind<'s>,
}

#[derive(Clone, Copy)]
pub(crate) enum FieldKind<'s> {
    Integer,
    Float,
    String,
    FixedString(usize),
    Record(Name<'s>),
}

pub(crate) struct Try<'s> {
    pub body: Vec<Stmt<'s>>,
    /// In the order written: at most one of each kind.
    pub sections: Vec<Section<'s>>,
}

pub(crate) struct Section<'s> {
    pub kind: SectionKind<'s>,
    pub body: Vec<Stmt<'s>>,
    pub heading: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum SectionKind<'s> {
    Catch(Option<Name<'s>>),
    Finally,
}

pub(crate) struct Expr<'s> {
    pub kind: Node<ExprKind<'s>>,
    pub span: Span,
}

pub(crate) enum ExprKind<'s> {
    Null,
    Bool(bool),
    Number(f64),
    /// As written, with its escapes.
    Text(&'s str),
    /// The text before the first hole, then each hole with the text after it.
    Interpolation(&'s str, Vec<(Expr<'s>, &'s str)>),
    Author,
    Variable(&'s str),
    /// What a leading dot reads from.
    WithTarget,
    Group(Expr<'s>),
    List(Vec<Expr<'s>>),
    Dictionary(Vec<(Name<'s>, Expr<'s>)>),
    /// A call or an array read: only name resolution tells which.
    Apply(Expr<'s>, Vec<Expr<'s>>),
    Index(Expr<'s>, Expr<'s>),
    Member(Expr<'s>, Name<'s>),
    Negate(Expr<'s>),
    Not(Expr<'s>),
    Binary(Expr<'s>, Operator, Expr<'s>),
    Class(Expr<'s>),
    Eval(Expr<'s>),
    New(Name<'s>, Vec<Expr<'s>>),
}

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    /// A single `=`, which compares unless it turns out to be an assignment.
    Assign,
    Logic(LogicOp),
    Compare(Comparison),
    Binary(BinaryOp),
}

impl<'s> Stmt<'s> {
    pub fn new(start: Offset, kind: StmtKind<'s>, end: Offset) -> Self {
        Self {
            kind: Node::new(kind),
            span: Span::new(start, end),
        }
    }

    /// The statements of a block, or else this one alone.
    pub fn as_statements(&self) -> &[Self] {
        match &*self.kind {
            StmtKind::Block(statements) => statements,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn into_statements(self) -> Vec<Self> {
        match self.kind.into_inner() {
            StmtKind::Block(statements) => statements,
            kind => vec![Self::new(self.span.start, kind, self.span.end)],
        }
    }
}

impl<'s> StmtKind<'s> {
    /// `DIM v = e` is a `LET`, unless it makes an array of a list literal.
    pub fn initialised(name: Name<'s>, mut value: Expr<'s>) -> Self {
        match &mut *value.kind {
            ExprKind::List(items) if name.text.ends_with(['%', '$']) => {
                Self::Dim(name, Declaration::Items(std::mem::take(items)))
            }
            _ => Self::Let(name, value),
        }
    }

    pub fn sleep(start: Offset, duration: Expr<'s>) -> Self {
        let callee = Expr::variable(Name::new("SLEEP", Span::point(start)));
        let end = duration.span.end;
        Self::Expr(Expr::new(
            start,
            ExprKind::Apply(callee, vec![duration]),
            end,
        ))
    }
}

impl<'s> SectionKind<'s> {
    /// `end` is that of the token, which holds both `CATCH` and its variable.
    pub fn catch(variable: Option<&'s str>, end: Offset) -> Self {
        Self::Catch(variable.map(|text| Name::between(end - text.len() as Offset, text, end)))
    }
}

impl<'s> FieldKind<'s> {
    /// `STRING` is no keyword, though it is special after `AS`.
    pub fn named(name: Name<'s>) -> Self {
        if name.text.eq_ignore_ascii_case("STRING") {
            Self::String
        } else {
            Self::Record(name)
        }
    }
}

impl<'s> Field<'s> {
    pub fn new(name: Name<'s>, declared: Option<FieldKind<'s>>) -> Self {
        let kind = declared.unwrap_or(match name.text.as_bytes().last() {
            Some(b'%') => FieldKind::Integer,
            Some(b'$') => FieldKind::String,
            _ => FieldKind::Float,
        });
        Self { name, kind }
    }
}

impl<'s> Expr<'s> {
    pub fn new(start: Offset, kind: ExprKind<'s>, end: Offset) -> Self {
        Self {
            kind: Node::new(kind),
            span: Span::new(start, end),
        }
    }

    pub fn binary(left: Self, operator: Operator, right: Self) -> Self {
        let Span { start, end } = left.span.to(right.span);
        Self::new(start, ExprKind::Binary(left, operator, right), end)
    }

    pub fn variable(name: Name<'s>) -> Self {
        Self::new(
            name.span.start,
            ExprKind::Variable(name.text),
            name.span.end,
        )
    }

    /// The name, if the expression is no more than that.
    pub fn as_name(&self) -> Option<Name<'s>> {
        match *self.kind {
            ExprKind::Variable(text) => Some(Name::new(text, self.span)),
            _ => None,
        }
    }

    /// Splits `target = value` at its first `=`, leaving the value here. The parser has read that
    /// `=` as a comparison, perhaps under looser operators: `(a.b = c) OR d`.
    pub fn take_assignment_target(&mut self) -> Option<Self> {
        let is_binary = |expr: &Self| matches!(*expr.kind, ExprKind::Binary(..));
        let mut first = self;
        while matches!(&*first.kind, ExprKind::Binary(left, ..) if is_binary(left)) {
            let ExprKind::Binary(left, ..) = &mut *first.kind else {
                return None;
            };
            first = left;
        }
        match std::mem::replace(&mut *first.kind, ExprKind::Null) {
            ExprKind::Binary(target, Operator::Assign, value) => {
                *first = value;
                Some(target)
            }
            other => {
                *first.kind = other;
                None
            }
        }
    }
}
