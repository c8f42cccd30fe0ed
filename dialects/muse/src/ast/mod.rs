//! The syntax tree of a Muse script.

mod walk;

use std::borrow::Cow;

use rethrow_core::source::{Offset, Span};
use rethrow_core::stack::Node;
pub(crate) use rethrow_core::syntax::Name;
use rethrow_core::syntax::append;
use rethrow_core::tree::{BinaryOp, Comparison, UnaryOp};

pub(crate) use walk::Level;

#[derive(Default)]
pub(crate) struct Block<'s> {
    pub items: Vec<Expr<'s>>,
    /// The last item, unless a `;` follows it.
    pub value: Option<Expr<'s>>,
}

pub(crate) struct Expr<'s> {
    pub kind: Node<ExprKind<'s>>,
    pub span: Span,
}

pub(crate) enum ExprKind<'s> {
    /// Stands where a syntax error was reported.
    Invalid,
    Literal(Literal<'s>),
    Regex(Box<RegexLiteral<'s>>),
    Format(Vec<Expr<'s>>),
    List(Vec<Expr<'s>>),
    Map(Vec<(Expr<'s>, Expr<'s>)>),
    Set(Vec<Expr<'s>>),
    Name(&'s str),
    /// `$`
    Root,
    /// `(e)`, which tells `(m.f)(x)` from a method call.
    Group(Expr<'s>),
    Prefix(UnaryOp, Expr<'s>),
    Binary(BinaryOp, Expr<'s>, Expr<'s>),
    Logical(Logical, Expr<'s>, Expr<'s>),
    /// `a < b <= c`
    Compare(Expr<'s>, Vec<(Comparison, Expr<'s>)>),
    Assign(Expr<'s>, Expr<'s>),
    Call(Expr<'s>, Vec<Expr<'s>>),
    Index(Expr<'s>, Vec<Expr<'s>>),
    Field(Expr<'s>, Name<'s>),
    /// `e?`
    OrNil(Expr<'s>),
    Assert(Expr<'s>),
    Block(Option<Name<'s>>, Block<'s>),
    If(Expr<'s>, Expr<'s>, Option<Expr<'s>>),
    Match(Expr<'s>, Vec<Arm<'s>>),
    Loop(Box<Loop<'s>>),
    Break(Option<Name<'s>>, Option<Expr<'s>>),
    Continue(Option<Name<'s>>),
    Return(Option<Expr<'s>>),
    Throw(Option<Expr<'s>>),
    Try(Expr<'s>, Option<Catch<'s>>),
    Let(Box<Let<'s>>),
    Function(Box<Function<'s>>),
    Module(IsPublic, Name<'s>, Block<'s>),
    Struct(IsPublic, Name<'s>, Vec<Member<'s>>),
    Enum(IsPublic, Name<'s>, Vec<Name<'s>>),
    New(Expr<'s>, Vec<(Name<'s>, Expr<'s>)>),
}

pub(crate) type IsPublic = bool;

#[derive(Clone, Debug)]
pub(crate) enum Literal<'s> {
    Nil,
    Bool(bool),
    Int(i64),
    Uint(u64),
    Float(f64),
    String(Cow<'s, str>),
    Symbol(&'s str),
}

#[derive(Clone, Debug)]
pub(crate) struct RegexLiteral<'s> {
    pub pattern: String,
    pub flags: &'s str,
    /// Written `w\.../`, so that white space and comments in it are ignored.
    pub is_spaced: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Logical {
    And,
    Or,
    Xor,
    Coalesce,
}

pub(crate) struct Loop<'s> {
    pub label: Option<Name<'s>>,
    pub kind: LoopKind<'s>,
    pub body: Block<'s>,
}

pub(crate) enum LoopKind<'s> {
    Forever,
    While(Expr<'s>),
    DoWhile(Expr<'s>),
    For(Case<'s>, Expr<'s>),
}

pub(crate) enum Catch<'s> {
    Arms(Vec<Arm<'s>>),
    /// `catch => e`
    It(Expr<'s>),
}

pub(crate) struct Arm<'s> {
    pub case: Case<'s>,
    pub body: Expr<'s>,
}

/// A pattern and its guard.
pub(crate) struct Case<'s> {
    pub pattern: Pattern<'s>,
    pub guard: Option<Expr<'s>>,
}

pub(crate) struct Pattern<'s> {
    pub kind: PatternKind<'s>,
    pub span: Span,
}

pub(crate) enum PatternKind<'s> {
    /// `_`
    Any,
    /// `...`
    Rest,
    Bind(&'s str),
    Literal(Literal<'s>),
    Compare(Comparison, Expr<'s>),
    Regex(Box<RegexLiteral<'s>>),
    List(Vec<Pattern<'s>>),
    Map(Vec<(Expr<'s>, Pattern<'s>)>),
    Or(Vec<Pattern<'s>>),
}

/// What a declaration says about its name.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Attributes {
    pub is_public: bool,
    pub is_mutable: bool,
}

pub(crate) struct Let<'s> {
    pub attributes: Attributes,
    pub case: Case<'s>,
    pub value: Option<Expr<'s>>,
    pub otherwise: Option<Expr<'s>>,
}

pub(crate) struct FunctionHead<'s> {
    pub is_public: bool,
    pub name: Option<Name<'s>>,
    pub span: Span,
}

pub(crate) struct Function<'s> {
    pub head: FunctionHead<'s>,
    pub body: FunctionBody<'s>,
}

pub(crate) enum FunctionBody<'s> {
    Simple(Vec<Pattern<'s>>, Expr<'s>),
    Overloaded(Vec<Arm<'s>>),
}

pub(crate) enum Member<'s> {
    Field(IsPublic, Name<'s>),
    Function(Function<'s>),
}

impl Attributes {
    /// Those of anything but a `var`.
    pub(crate) fn immutable(is_public: IsPublic) -> Self {
        Self {
            is_public,
            is_mutable: false,
        }
    }
}

impl<'s> Block<'s> {
    pub(crate) fn expressions(&self) -> impl DoubleEndedIterator<Item = &Expr<'s>> {
        self.items.iter().chain(&self.value)
    }

    pub(crate) fn new(items: Vec<Expr<'s>>, value: Option<Expr<'s>>) -> Self {
        Self { items, value }
    }
}

impl<'s> Expr<'s> {
    pub(crate) fn new(kind: ExprKind<'s>, start: Offset, end: Offset) -> Self {
        Self::spanning(kind, Span::new(start, end))
    }

    pub(crate) fn spanning(kind: ExprKind<'s>, span: Span) -> Self {
        Self {
            kind: Node::new(kind),
            span,
        }
    }

    pub(crate) fn assign(target: Self, value: Self) -> Self {
        let span = target.span.to(value.span);
        Self::spanning(ExprKind::Assign(target, value), span)
    }

    pub(crate) fn inline_if(value: Self, condition: Self, otherwise: Option<Self>) -> Self {
        let span = value.span.to(otherwise.as_ref().unwrap_or(&condition).span);
        Self::spanning(ExprKind::If(condition, value, otherwise), span)
    }
}

impl<'s> ExprKind<'s> {
    pub(crate) fn is_declaration(&self) -> bool {
        match self {
            Self::Function(function) => function.head.name.is_some(),
            other => matches!(
                other,
                Self::Let(_) | Self::Module(..) | Self::Struct(..) | Self::Enum(..)
            ),
        }
    }

    pub(crate) fn set(first: Expr<'s>, mut items: Vec<Expr<'s>>) -> Self {
        items.insert(0, first);
        Self::Set(items)
    }

    pub(crate) fn if_else((condition, then): (Expr<'s>, Expr<'s>), otherwise: Expr<'s>) -> Self {
        Self::If(condition, then, Some(otherwise))
    }

    pub(crate) fn looping(label: Option<Name<'s>>, kind: LoopKind<'s>, body: Block<'s>) -> Self {
        Self::Loop(Box::new(Loop { label, kind, body }))
    }

    pub(crate) fn break_to(label: Name<'s>, value: Option<Expr<'s>>) -> Self {
        Self::Break(Some(label), value)
    }

    pub(crate) fn let_else(mut declaration: Let<'s>, otherwise: Expr<'s>) -> Self {
        declaration.otherwise = Some(otherwise);
        Self::Let(Box::new(declaration))
    }
}

impl<'s> Case<'s> {
    pub(crate) fn span(&self) -> Span {
        let pattern = self.pattern.span;
        self.guard
            .as_ref()
            .map_or(pattern, |guard| pattern.to(guard.span))
    }

    pub(crate) fn new(pattern: Pattern<'s>, guard: Option<Expr<'s>>) -> Self {
        Self { pattern, guard }
    }
}

impl Pattern<'_> {
    pub(crate) fn or(self, last: Self) -> Self {
        let span = self.span.to(last.span);
        let kind = PatternKind::Or(match self.kind {
            PatternKind::Or(earlier) => append(earlier, last),
            _ => vec![self, last],
        });
        Self { kind, span }
    }
}

impl<'s> Let<'s> {
    /// Whether the pattern takes any value, as a name or `_` without a guard does.
    pub(crate) fn always_matches(&self) -> bool {
        use PatternKind::{Any, Bind, Rest};
        self.case.guard.is_none() && matches!(self.case.pattern.kind, Any | Rest | Bind(_))
    }

    pub(crate) fn new(attributes: Attributes, case: Case<'s>, value: Option<Expr<'s>>) -> Self {
        Self {
            attributes,
            case,
            value,
            otherwise: None,
        }
    }
}

impl<'s> Function<'s> {
    pub(crate) fn span(&self) -> Span {
        let last = match &self.body {
            FunctionBody::Simple(_, body) => Some(body),
            FunctionBody::Overloaded(arms) => arms.last().map(|arm| &arm.body),
        };
        last.map_or(self.head.span, |last| self.head.span.to(last.span))
    }

    pub(crate) fn simple(
        head: FunctionHead<'s>,
        parameters: Vec<Pattern<'s>>,
        body: Expr<'s>,
    ) -> Self {
        let body = FunctionBody::Simple(parameters, body);
        Self { head, body }
    }

    pub(crate) fn overloaded(head: FunctionHead<'s>, arms: Vec<Arm<'s>>) -> Self {
        let body = FunctionBody::Overloaded(arms);
        Self { head, body }
    }
}
