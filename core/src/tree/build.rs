//! Builds nodes, for the dialects' lowerings.

use super::{
    Access, Assign, BinaryOp, Block, Branch, Call, Callee, Checkpoint, Comparison, Count, Each,
    Expr, ExprKind, If, LocalId, Logic, LogicOp, Loop, Match, MethodCall, Resume, Try, Type,
    UnaryOp, Var,
};
use crate::native::{self, Native};
use crate::source::{Offset, Span};
use crate::value::Value;

/// Lets [`Expr::new`] take each of the larger nodes as it is.
macro_rules! nodes {
    ($($variant:ident($node:ty),)*) => {$(
        impl From<$node> for ExprKind {
            fn from(node: $node) -> Self {
                Self::$variant(node.into())
            }
        }
    )*};
}

nodes! {
    Assign(Assign),
    Block(Block),
    Call(Call),
    Checkpoint(Checkpoint),
    Count(Count),
    Each(Each),
    Field(Access<Value>),
    If(If),
    Index(Access<Expr>),
    Loop(Loop),
    Match(Match),
    MethodCall(MethodCall),
    Resume(Resume),
    Try(Try),
}

impl Expr {
    pub fn new(kind: impl Into<ExprKind>, span: Span) -> Self {
        Self {
            kind: kind.into(),
            span,
            focus: span.start,
            blame: span.start,
        }
    }

    /// Sets both `focus` and `blame`.
    pub fn at(mut self, focus: Offset) -> Self {
        self.focus = focus;
        self.blame = focus;
        self
    }

    pub fn blaming(mut self, blame: Offset) -> Self {
        self.blame = blame;
        self
    }

    pub fn constant(value: impl Into<Value>, span: Span) -> Self {
        Self::new(ExprKind::Constant(value.into()), span)
    }

    pub fn nil(span: Span) -> Self {
        Self::constant(Value::Nil, span)
    }

    pub fn variable(var: Var, span: Span) -> Self {
        Self::new(ExprKind::Variable(var), span)
    }

    pub fn local(local: LocalId, span: Span) -> Self {
        Self::variable(Var::Local(local), span)
    }

    pub fn unary(op: UnaryOp, operand: Self, span: Span) -> Self {
        Self::new(ExprKind::Unary(op, operand.into()), span)
    }

    pub fn binary(op: BinaryOp, left: Self, right: Self, span: Span) -> Self {
        Self::new(ExprKind::Binary(op, left.into(), right.into()), span)
    }

    pub fn compare(op: Comparison, left: Self, right: Self, span: Span) -> Self {
        Self::new(ExprKind::Compare(op, left.into(), right.into()), span)
    }

    pub fn logic(op: LogicOp, logic: Logic, left: Self, right: Self, span: Span) -> Self {
        Self::new(ExprKind::Logic(op, logic, left.into(), right.into()), span)
    }

    pub fn convert(ty: Type, operand: Self) -> Self {
        let span = operand.span;
        Self::new(ExprKind::Convert(ty, operand.into()), span)
    }

    pub fn index(object: Self, key: Self, span: Span) -> Self {
        Self::new(Access::new(object, key, false), span)
    }

    pub fn field(object: Self, key: impl Into<Value>, span: Span) -> Self {
        Self::new(Access::<Value>::new(object, key.into(), false), span)
    }

    pub fn call(callee: Callee, arguments: Vec<Self>, span: Span) -> Self {
        let call = Call {
            callee,
            arguments,
            optional: false,
        };
        Self::new(call, span)
    }

    pub fn native(native: &'static Native, arguments: Vec<Self>, span: Span) -> Self {
        Self::call(Callee::Native(native), arguments, span)
    }

    /// Calls the embedder's function of this index in `Reading::host_functions`.
    pub fn host_call(index: usize, mut arguments: Vec<Self>, span: Span) -> Self {
        arguments.insert(0, Self::constant(index as i64, span));
        Self::native(&native::CALL_HOST, arguments, span)
    }

    /// `target = value`, with nil as its own value.
    pub fn assign(target: Self, value: Self, span: Span) -> Self {
        Self::new(Assign::new(target, value), span)
    }

    pub fn declare(local: LocalId, value: Self, span: Span) -> Self {
        Self::new(ExprKind::Declare(local, value.into()), span)
    }

    pub fn returning(value: Option<Self>, span: Span) -> Self {
        Self::new(ExprKind::Return(value.map(Into::into)), span)
    }

    pub fn throw(value: Self, span: Span) -> Self {
        Self::new(ExprKind::Throw(value.into()), span)
    }

    pub fn conditional(branches: Vec<Branch>, otherwise: Option<Self>, span: Span) -> Self {
        Self::new(
            If {
                branches,
                otherwise,
            },
            span,
        )
    }

    /// `if condition { body }`.
    pub fn when(condition: Self, body: Self, span: Span) -> Self {
        Self::conditional(vec![Branch { condition, body }], None, span)
    }

    /// `if condition { body } else { otherwise }`.
    pub fn either(condition: Self, body: Self, otherwise: Self, span: Span) -> Self {
        Self::conditional(vec![Branch { condition, body }], Some(otherwise), span)
    }

    /// `try { body } finally { cleanup }`.
    pub fn with_cleanup(body: Self, cleanup: Self, span: Span) -> Self {
        let attempt = Try {
            finally: Some(cleanup),
            ..Try::new(body, Vec::new())
        };
        Self::new(attempt, span)
    }

    /// Runs the steps that `value` needs first. For errors, the whole is where `value` is.
    pub fn after(mut steps: Vec<Self>, value: Self) -> Self {
        if steps.is_empty() {
            return value;
        }
        let (span, focus, blame) = (value.span, value.focus, value.blame);
        steps.push(value);
        Self::sequence(steps, span).at(focus).blaming(blame)
    }

    /// A block whose value is nil.
    pub fn statements(items: Vec<Self>, span: Span) -> Self {
        Self::new(Block::new(items, false), span)
    }

    /// A block whose value is that of its last item.
    pub fn sequence(items: Vec<Self>, span: Span) -> Self {
        Self::new(Block::new(items, true), span)
    }
}
