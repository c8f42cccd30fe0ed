//! The syntax tree of a Basil script. It borrows its names and strings from the source.

use rethrow_core::source::{Offset, Span};
use rethrow_core::stack::{self, Node};

pub(crate) struct Script<'s> {
    pub body: Vec<Stmt<'s>>,
    pub comments: Vec<Span>,
}

#[derive(Clone, Copy)]
pub(crate) struct Name<'s> {
    pub text: &'s str,
    pub span: Span,
}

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
    Compare(Operator, Expr<'s>),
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

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operator {
    Or,
    And,
    /// A single `=`, which may yet turn out to be an assignment.
    Assign,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl<'s> Name<'s> {
    pub fn new(start: Offset, text: &'s str, end: Offset) -> Self {
        let span = Span::new(start, end);
        Self { text, span }
    }

    /// The name at the end of a token.
    pub fn ending(text: &'s str, end: Offset) -> Self {
        Self::new(end - text.len() as Offset, text, end)
    }

    pub fn variable(self) -> Expr<'s> {
        Expr::new(
            self.span.start,
            ExprKind::Variable(self.text),
            self.span.end,
        )
    }

    /// `STRING` is no keyword, though it is special after `AS`.
    pub fn is_string_type(self) -> bool {
        self.text.eq_ignore_ascii_case("STRING")
    }
}

impl<'s> Stmt<'s> {
    pub fn new(start: Offset, kind: StmtKind<'s>, end: Offset) -> Self {
        Self {
            kind: Node::new(kind),
            span: Span::new(start, end),
        }
    }

    /// Visits this statement and all inside it. A routine's body is a world of its own, and is
    /// left out.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        let descend = |inner: &'a Self| stack::grow(|| inner.walk(visit));
        match &*self.kind {
            StmtKind::Block(body) | StmtKind::With(_, body) => body.iter().for_each(descend),
            StmtKind::If(_, yes, no) => std::iter::once(yes).chain(no).for_each(descend),
            StmtKind::While(_, body) | StmtKind::For(_, body) | StmtKind::ForEach(_, _, body) => {
                std::iter::once(body).for_each(descend);
            }
            StmtKind::Select(_, cases) => cases.iter().flat_map(|it| &it.body).for_each(descend),
            StmtKind::Try(Try { body, sections }) => {
                let handlers = sections.iter().flat_map(|it| &it.body);
                body.iter().chain(handlers).for_each(descend);
            }
            _ => {}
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
        let (callee, end) = (Name::new(start, "SLEEP", start), duration.span.end);
        Self::Expr(Expr::new(
            start,
            ExprKind::Apply(callee.variable(), vec![duration]),
            end,
        ))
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
        let span = left.span.to(right.span);
        Self::new(
            span.start,
            ExprKind::Binary(left, operator, right),
            span.end,
        )
    }

    /// Whether this expression, or any inside it, passes the test.
    pub fn any(&self, test: &dyn Fn(&ExprKind) -> bool) -> bool {
        use ExprKind::*;
        let inner = |expr: &Self| stack::grow(|| expr.any(test));
        test(&self.kind)
            || match &*self.kind {
                Null | Bool(_) | Number(_) | Text(_) | Author | Variable(_) | WithTarget => false,
                Group(only) | Member(only, _) | Negate(only) | Not(only) => inner(only),
                Class(only) | Eval(only) => inner(only),
                Index(left, right) | Binary(left, _, right) => inner(left) || inner(right),
                List(items) | New(_, items) => items.iter().any(inner),
                Apply(callee, arguments) => inner(callee) || arguments.iter().any(inner),
                Interpolation(_, holes) => holes.iter().any(|(hole, _)| inner(hole)),
                Dictionary(entries) => entries.iter().any(|(_, value)| inner(value)),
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

/// Appends to a list that a grammar rule is building.
pub(crate) fn with<T>(mut items: Vec<T>, item: T) -> Vec<T> {
    items.push(item);
    items
}

/// The characters that a string literal stands for.
pub(crate) fn unescape(written: &str) -> String {
    let mut text = String::with_capacity(written.len());
    let mut characters = written.chars();
    while let Some(character) = characters.next() {
        text.push(match character {
            '\\' => match characters.next() {
                Some('n') => '\n',
                Some('t') => '\t',
                Some('r') => '\r',
                other => other.unwrap_or('\\'),
            },
            _ => character,
        });
    }
    text
}
