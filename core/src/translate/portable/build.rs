//! Ways to make an expression.

use super::{Expr, Kinds, Label, Literal, Node, Obstacle, Op, Traits, Type, VarId};
use crate::source::Span;

/// A longer row of tests is grouped by halves, which keeps the expression shallow.
const MAX_ROW: usize = 32;

impl Expr {
    pub fn new(node: Node, parts: Vec<Self>, span: Span) -> Self {
        Self {
            node,
            parts,
            span,
            ..Self::default()
        }
    }

    pub fn typed(mut self, ty: impl Into<Type>) -> Self {
        self.ty = ty.into();
        self
    }

    pub fn spanning(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub fn literal(literal: Literal, span: Span) -> Self {
        let ty = Type::of(&literal);
        Self::new(Node::Literal(literal), Vec::new(), span).typed(ty)
    }

    pub fn nil(span: Span) -> Self {
        Self::literal(Literal::Nil, span)
    }

    pub fn bool(truth: bool, span: Span) -> Self {
        Self::literal(Literal::Bool(truth), span)
    }

    pub fn int(number: i64, span: Span) -> Self {
        Self::literal(Literal::Int(number), span)
    }

    pub fn text(text: &str, span: Span) -> Self {
        Self::literal(Literal::Text(text.into()), span)
    }

    pub fn variable(id: VarId, span: Span) -> Self {
        Self::new(Node::Variable(id), Vec::new(), span)
    }

    pub fn op(op: Op, operands: Vec<Self>, span: Span) -> Self {
        Self::new(Node::Op(op), operands, span).typed(op.result())
    }

    pub fn assign(id: VarId, value: Self, span: Span) -> Self {
        Self::new(Node::Assign(id), vec![value], span).typed(Kinds::NIL)
    }

    pub fn block(items: Vec<Self>, span: Span) -> Self {
        let ty = items
            .last()
            .map_or(Kinds::NIL.into(), |last| last.ty.clone());
        Self::new(Node::Block, items, span).typed(ty)
    }

    pub fn branch(condition: Self, then: Self, otherwise: Self, span: Span) -> Self {
        let ty = then.ty.union(&otherwise.ty);
        Self::new(Node::If, vec![condition, then, otherwise], span).typed(ty)
    }

    /// An `If` with nothing to do otherwise.
    pub fn when(condition: Self, then: Self, span: Span) -> Self {
        Self::branch(condition, then, Self::block(Vec::new(), span), span)
    }

    pub(crate) fn forever(label: Label, body: Self, span: Span) -> Self {
        Self::new(Node::While(label), vec![Self::bool(true, span), body], span).typed(Kinds::NIL)
    }

    pub fn attempt(body: Self, caught: VarId, handler: Self, span: Span) -> Self {
        Self::new(
            Node::Try,
            vec![body, Self::variable(caught, span), handler],
            span,
        )
    }

    pub fn leaf(node: Node, span: Span) -> Self {
        Self::new(node, Vec::new(), span)
    }

    pub fn refusal(reason: &str, way_round: &str, span: Span) -> Self {
        Self::leaf(Node::Refuse(Obstacle::new(reason, way_round)), span)
    }

    /// The node with this as its only part.
    pub fn inside(self, node: Node) -> Self {
        let span = self.span;
        Self::new(node, vec![self], span)
    }

    /// What this map has under a key that is sure to be there.
    pub fn entry(self, key: &str) -> Self {
        let span = self.span;
        Self::op(Op::Entry, vec![self, Self::text(key, span)], span)
    }

    pub fn negated(self) -> Self {
        let span = self.span;
        Self::op(Op::Not, vec![self], span)
    }

    pub fn and(self, other: Self) -> Self {
        let span = self.span;
        Self::new(Node::And, vec![self, other], span).typed(Kinds::BOOL)
    }

    pub fn or(self, other: Self) -> Self {
        let span = self.span;
        Self::new(Node::Or, vec![self, other], span).typed(Kinds::BOOL)
    }

    /// Some steps, and then a value.
    pub fn sequence(mut steps: Vec<Self>, value: Self, span: Span) -> Self {
        steps.push(value);
        Self::block(steps, span)
    }

    /// Joins this test and the others in order, by [`Expr::and`] or [`Expr::or`].
    pub fn joined(self, mut others: Vec<Self>, join: fn(Self, Self) -> Self) -> Self {
        if others.len() < MAX_ROW {
            return others.into_iter().fold(self, join);
        }
        let mut later = others.split_off(others.len() / 2);
        let middle = later.remove(0);
        join(self.joined(others, join), middle.joined(later, join))
    }

    /// A condition that holds when this one does not, in its simplest form.
    pub(crate) fn opposite(mut self) -> Self {
        if let Some(truth) = self.as_bool() {
            return Self::bool(!truth, self.span);
        }
        let Node::Op(op) = self.node else {
            return self.negated();
        };
        let may_be_nan =
            |part: &Self| part.ty.may_be(Kinds::FLOAT) && part.ty.may_have(Traits::FRACTION);
        let is_exact = matches!(op, Op::Equal | Op::NotEqual) || !self.parts.iter().any(may_be_nan);
        match op.opposite() {
            _ if op == Op::Not => self.parts[0].take(),
            Some(other) if is_exact => Self::op(other, self.parts, self.span),
            _ => self.negated(),
        }
    }
}
