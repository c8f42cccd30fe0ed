//! Chains of properties, indexes and methods.
//!
//! Rhai evaluates the operands of all the links first, then the root, and then applies the links.

use rethrow_core::source::{Offset, Span};
use rethrow_core::syntax::{MAX_NESTING, too_deep};
use rethrow_core::tree::{Access, Expr, ExprKind, Method, MethodCall, Variable};
use rethrow_core::value::Value;

use super::Lowerer;
use super::order::{Effect, is_too_large, may_read};
use super::scope::Usage;
use crate::ast::{self, ExprKind as Syntax, LinkKind};

/// A link whose operands are lowered.
pub(super) struct Step<'s> {
    action: Action<'s>,
    pub operands: Vec<Expr>,
    pub is_optional: bool,
    span: Span,
    focus: Offset,
    blame: Offset,
}

enum Action<'s> {
    Property(&'s str),
    Index,
    Method { method: Method, by_reference: bool },
    IsShared,
}

/// The start of a chain, and what must run just before it.
pub(super) struct Root {
    pub prelude: Vec<Expr>,
    pub expr: Expr,
}

impl<'s> Lowerer<'_, 's> {
    pub(super) fn chain(&mut self, root: &ast::Expr<'s>, links: &[ast::Link<'s>]) -> Expr {
        let mut steps = self.steps(root, links);
        let place_length = steps.iter().take_while(|step| step.is_access()).count();
        let lent_to = steps.get(place_length).and_then(Step::borrowing_method);
        let mutates = lent_to
            .and_then(|method| method.native)
            .is_some_and(|it| it.mutates);
        let usage = match links.get(place_length).map(|link| &link.kind) {
            Some(LinkKind::Method(name, _)) if mutates => Usage::Mutate(*name),
            _ => Usage::Read,
        };
        let is_lent = lent_to.is_some();
        let root = self.root(root, usage, is_lent);
        let is_lent = is_lent && root.expr.as_local().is_some();
        let lent_steps = if is_lent { place_length + 1 } else { 0 };
        self.check_place(&steps[..lent_steps]);
        for step in &mut steps[lent_steps..] {
            if let Action::Method { by_reference, .. } = &mut step.action {
                *by_reference = false;
            }
        }
        let early = self.steps_to_evaluate_early(&root, &steps, lent_steps);
        let mut prelude = Vec::new();
        for operand in steps[..early]
            .iter_mut()
            .flat_map(|step| &mut step.operands)
        {
            self.evaluate_early(operand, &mut prelude);
        }
        prelude.extend(root.prelude);
        Expr::after(prelude, self.apply_all(root.expr, steps))
    }

    /// Each optional link of a place is a test around the rest, and so counts as nesting.
    pub(super) fn check_place(&mut self, steps: &[Step]) {
        let mut optional = steps.iter().filter(|step| step.is_optional);
        if let Some(step) = optional.nth(MAX_NESTING) {
            self.errors.push(too_deep(step.span));
        }
    }

    /// A name that is no variable becomes a constant one, if the chain might change it.
    pub(super) fn root(
        &mut self,
        root: &ast::Expr<'s>,
        usage: Usage,
        may_be_changed: bool,
    ) -> Root {
        let mut prelude = Vec::new();
        let Syntax::Variable(path) = &root.kind else {
            return Root {
                prelude,
                expr: self.expression(root),
            };
        };
        let mut expr = self.path(path, usage, &mut prelude);
        if may_be_changed && expr.as_local().is_none() {
            let span = expr.span;
            let copy = Variable {
                constant: true,
                ..Variable::new(path.name.text, span)
            };
            let copy = self.scope.function.add_local(copy);
            let value = std::mem::replace(&mut expr, Expr::local(copy, span));
            prelude.push(Expr::declare(copy, value, span));
        }
        Root { prelude, expr }
    }

    pub(super) fn steps(&mut self, root: &ast::Expr<'s>, links: &[ast::Link<'s>]) -> Vec<Step<'s>> {
        if let Some(LinkKind::Index(index)) = links.first().map(|link| &link.kind) {
            self.check_index(root, index);
        }
        links.iter().map(|link| self.step(link)).collect()
    }

    fn step(&mut self, link: &ast::Link<'s>) -> Step<'s> {
        let (action, operands, focus, blame) = match &link.kind {
            LinkKind::Property(name) => {
                self.check_name(*name, "property");
                let at = name.span.start;
                (Action::Property(name.text), Vec::new(), at, at)
            }
            LinkKind::Index(index) => (
                Action::Index,
                vec![self.expression(index)],
                link.span.start,
                index.start_position(),
            ),
            LinkKind::Method(name, arguments) => {
                self.check_method_name(*name);
                let pointer = arguments.first().filter(|_| name.text == "call");
                let blame = pointer.map_or(name.span.start, ast::Expr::own_position);
                let action = self.method_action(name.text, arguments.len());
                (action, self.expressions(arguments), name.span.start, blame)
            }
        };
        Step {
            action,
            operands,
            is_optional: link.is_optional,
            span: link.span,
            focus,
            blame,
        }
    }

    fn method_action(&self, name: &str, arity: usize) -> Action<'s> {
        if name == "is_shared" && arity == 0 {
            return Action::IsShared;
        }
        let method = self.method(name, arity);
        Action::Method {
            by_reference: self.needs_reference(&method),
            method,
        }
    }

    /// How many of the first steps must have their operands evaluated before the root. The first
    /// `lent_steps` are in Rhai's order already, as a method that borrows a place always is.
    fn steps_to_evaluate_early(&self, root: &Root, steps: &[Step], lent_steps: usize) -> usize {
        let variable = root.expr.as_local().filter(|_| root.prelude.is_empty());
        let lent = variable.filter(|_| lent_steps > 0);
        let mut before = if root.prelude.is_empty() {
            Effect::of(&root.expr)
        } else {
            Effect::Fails
        };
        let root_acts = before == Effect::Acts;
        // Asked once, since finding it out costs as much as the root is wide.
        let root_is_large = root_acts && is_too_large(&root.expr);
        let mut may_be_skipped = false;
        let mut early = 0;
        for (index, step) in steps.iter().enumerate() {
            may_be_skipped |= step.is_optional;
            let is_in_order = index < lent_steps && variable.is_some() && !may_be_skipped;
            let is_observable = |operand: &Expr| match Effect::of(operand) {
                Effect::Nothing => false,
                Effect::Reads if before == Effect::Acts => may_read(operand, |read| {
                    Some(read) == lent
                        || self.is_reachable_elsewhere(read)
                        || root_is_large
                        || (root_acts && self.may_change(&root.expr, read))
                }),
                Effect::Reads => false,
                _ if may_be_skipped => true,
                Effect::Computes => before == Effect::Acts,
                _ if before > Effect::Reads => true,
                Effect::Fails => false,
                Effect::Acts => match variable {
                    Some(variable) => self.may_change(operand, variable),
                    None => before == Effect::Reads,
                },
            };
            if !is_in_order && step.operands.iter().any(is_observable) {
                early = index + 1;
            }
            before = before.max(step.effect(self));
        }
        early
    }

    pub(super) fn apply_all(&mut self, root: Expr, steps: Vec<Step>) -> Expr {
        let is_optional = steps.iter().any(|step| step.is_optional);
        let chain = steps
            .into_iter()
            .fold(root, |chain, step| self.apply(step, chain));
        if !is_optional {
            return chain;
        }
        let span = chain.span;
        Expr::new(ExprKind::OptionalChain(chain.into()), span)
    }

    fn apply(&mut self, step: Step, object: Expr) -> Expr {
        let span = object.span.to(step.span);
        let Step {
            mut operands,
            is_optional: optional,
            ..
        } = step;
        let applied = match step.action {
            Action::Property(name) => {
                Expr::new(Access::new(object, Value::from(name), optional), span)
            }
            Action::Index => Expr::new(Access::new(object, operands.remove(0), optional), span),
            Action::Method {
                method,
                by_reference,
            } => {
                let call = MethodCall {
                    optional,
                    by_reference,
                    ..MethodCall::new(object, method, operands)
                };
                Expr::new(call, span)
            }
            Action::IsShared => Expr::new(self.ask_is_shared(object).kind, span),
        };
        applied.at(step.focus).blaming(step.blame)
    }
}

impl Step<'_> {
    pub(super) fn is_access(&self) -> bool {
        matches!(self.action, Action::Property(_) | Action::Index)
    }

    fn borrowing_method(&self) -> Option<&Method> {
        match &self.action {
            Action::Method {
                method,
                by_reference: true,
            } => Some(method),
            _ => None,
        }
    }

    fn effect(&self, lowerer: &Lowerer) -> Effect {
        match &self.action {
            Action::Method { method, .. } if lowerer.needs_reference(method) => Effect::Acts,
            _ => Effect::Fails,
        }
    }
}
