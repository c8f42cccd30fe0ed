//! Visits the parts of a tree.

use super::{Arm, Callee, Expr, ExprKind, Function, Pattern, Var};
use crate::stack;

impl Function {
    /// The body, and the expressions in the header.
    pub fn roots(&self) -> impl Iterator<Item = &Expr> {
        let fallback = self.receiver.iter().flat_map(|receiver| &receiver.fallback);
        let defaults = self.parameters.iter().flat_map(|it| &it.default);
        fallback.chain(defaults).chain([&self.body])
    }
}

impl Expr {
    /// Visits this expression and all inside it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        if !matches!(self.kind, ExprKind::Constant(_) | ExprKind::Variable(_)) {
            stack::grow(|| self.for_each_child(&mut |child| child.walk(visit)));
        }
    }

    /// Visits the expressions directly inside this one, in the order of the text.
    pub fn for_each_child<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        match &self.kind {
            ExprKind::Constant(_)
            | ExprKind::Variable(_)
            | ExprKind::Function(_)
            | ExprKind::Closure(..)
            | ExprKind::Continue(_)
            | ExprKind::Label(_)
            | ExprKind::Goto(_)
            | ExprKind::Gosub(_)
            | ExprKind::ReturnFromSubroutine(_)
            | ExprKind::Rethrow
            | ExprKind::PushHandler(_)
            | ExprKind::PopHandler => {}
            ExprKind::Unary(_, operand)
            | ExprKind::Convert(_, operand)
            | ExprKind::OptionalChain(operand)
            | ExprKind::Declare(_, operand)
            | ExprKind::Throw(operand)
            | ExprKind::NilOnException(operand) => visit(operand),
            ExprKind::Break(_, operand) | ExprKind::Return(operand) => {
                operand.as_deref().into_iter().for_each(visit);
            }
            ExprKind::Binary(_, left, right)
            | ExprKind::Compare(_, left, right)
            | ExprKind::Logic(_, _, left, right)
            | ExprKind::Coalesce(left, right) => {
                visit(left);
                visit(right);
            }
            ExprKind::List(items) | ExprKind::Interpolate(items) => items.iter().for_each(visit),
            ExprKind::Map(entries) => {
                for (key, value) in entries {
                    visit(key);
                    visit(value);
                }
            }
            ExprKind::CompareChain(first, rest) => {
                visit(first);
                rest.iter().for_each(|(_, operand)| visit(operand));
            }
            ExprKind::Index(access) => {
                visit(&access.object);
                visit(&access.key);
            }
            ExprKind::Field(access) => visit(&access.object),
            ExprKind::Element(array, subscripts) => {
                visit(array);
                subscripts.iter().for_each(visit);
            }
            ExprKind::Call(call) => {
                if let Callee::Value(callee) = &call.callee {
                    visit(callee);
                }
                call.arguments.iter().for_each(visit);
            }
            ExprKind::MethodCall(call) => {
                visit(&call.receiver);
                call.arguments.iter().for_each(visit);
            }
            ExprKind::Assign(assign) => {
                visit(&assign.target);
                visit(&assign.value);
            }
            ExprKind::Block(block) => block.items.iter().for_each(visit),
            ExprKind::If(choice) => {
                for branch in &choice.branches {
                    visit(&branch.condition);
                    visit(&branch.body);
                }
                choice.otherwise.iter().for_each(visit);
            }
            ExprKind::Match(choice) => {
                visit(&choice.subject);
                choice.arms.iter().for_each(|arm| arm.for_each_expr(visit));
                choice.otherwise.iter().for_each(visit);
            }
            ExprKind::Matches(subject, pattern, guard) => {
                visit(subject);
                pattern.for_each_expr(visit);
                guard.as_deref().into_iter().for_each(visit);
            }
            ExprKind::Loop(repeat) => {
                repeat.condition.iter().for_each(&mut *visit);
                visit(&repeat.body);
            }
            ExprKind::Count(count) => {
                let parts = [&count.start, &count.limit, &count.step, &count.body];
                parts.into_iter().for_each(visit);
            }
            ExprKind::Each(each) => {
                visit(&each.source);
                visit(&each.body);
            }
            ExprKind::Try(attempt) => {
                visit(&attempt.body);
                attempt.arms.iter().for_each(|arm| arm.for_each_expr(visit));
                attempt.finally.iter().for_each(visit);
            }
            ExprKind::Resume(resume) => resume.token.iter().for_each(visit),
            ExprKind::Checkpoint(checkpoint) => visit(&checkpoint.body),
        }
    }

    /// Visits the variables that this node itself stores into, other than by an `Assign`.
    pub fn for_each_binding(&self, visit: &mut dyn FnMut(Var)) {
        let mut visit_arms = |arms: &[Arm]| {
            for arm in arms {
                arm.pattern.for_each_binding(visit);
            }
        };
        match &self.kind {
            ExprKind::Match(choice) => visit_arms(&choice.arms),
            ExprKind::Try(attempt) => visit_arms(&attempt.arms),
            ExprKind::Matches(_, pattern, _) => pattern.for_each_binding(visit),
            ExprKind::Declare(local, _) => visit(Var::Local(*local)),
            ExprKind::Count(count) => visit(count.counter),
            ExprKind::Each(each) => [each.item].into_iter().chain(each.counter).for_each(visit),
            _ => {}
        }
    }
}

impl Arm {
    pub(crate) fn for_each_expr<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        self.pattern.for_each_expr(visit);
        self.guard.iter().for_each(&mut *visit);
        visit(&self.body);
    }
}

impl Pattern {
    /// Visits this pattern and all inside it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Pattern)) {
        visit(self);
        stack::grow(|| match self {
            Self::Sequence { items: parts, .. }
            | Self::Either(parts)
            | Self::Extract { parts, .. } => {
                parts.iter().for_each(|part| part.walk(visit));
            }
            Self::Entries(entries) => entries.iter().for_each(|(_, part)| part.walk(visit)),
            Self::Any | Self::Bind(_) | Self::Compare(..) | Self::Between(..) => {}
        });
    }

    pub fn for_each_binding(&self, visit: &mut dyn FnMut(Var)) {
        self.walk(&mut |pattern| {
            if let Self::Bind(var) = pattern {
                visit(*var);
            }
        });
    }

    pub(crate) fn for_each_expr<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        self.walk(&mut |pattern| match pattern {
            Self::Compare(_, operand) => visit(operand),
            Self::Between(low, high) => [low, high].into_iter().for_each(&mut *visit),
            Self::Entries(entries) => entries.iter().for_each(|(key, _)| visit(key)),
            Self::Extract { arguments, .. } => arguments.iter().for_each(&mut *visit),
            Self::Any | Self::Bind(_) | Self::Sequence { .. } | Self::Either(_) => {}
        });
    }
}
