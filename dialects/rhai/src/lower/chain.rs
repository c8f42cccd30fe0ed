//! Chains of properties, indexes and methods, and assignments to them.
//!
//! Rhai evaluates the operands of all the links first, then the root, and then applies the links.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{Offset, Span};
use rethrow_core::syntax::MAX_NESTING;
use rethrow_core::tree::{Access, Assign, Expr, ExprKind, Method, MethodCall, Variable};

use super::Lowerer;
use super::expression::arithmetic;
use super::order::{Effect, as_variable, may_read};
use super::scope::{Usage, after, declaration};
use crate::ast::{self, ExprKind as Syntax, LinkKind};
use crate::runtime;

/// A link whose operands are lowered.
struct Step<'s> {
    action: Action<'s>,
    operands: Vec<Expr>,
    is_optional: bool,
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
struct Root {
    prelude: Vec<Expr>,
    expr: Expr,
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
        let is_lent = is_lent && as_variable(&root.expr).is_some();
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
        after(prelude, self.apply_all(root.expr, steps))
    }

    pub(super) fn assignment(&mut self, assign: &ast::Assign<'s>, span: Span) -> Expr {
        let (root, links) = match &assign.target.kind {
            Syntax::Chain(root, links) => (&**root, &links[..]),
            _ => (&assign.target, &[][..]),
        };
        let mut value = self.expr(&assign.value);
        let mut steps = self.steps(root, links);
        if !self.check_target(assign, root, &steps) {
            return Expr::nil(span);
        }
        self.check_place(&steps);
        let Root {
            prelude: look_up,
            expr: variable,
        } = self.root(root, Usage::Write, !links.is_empty());
        let mut prelude = Vec::new();
        if let (Syntax::Variable(path), None) = (&root.kind, as_variable(&variable)) {
            let name = vec![Expr::constant(path.name.text, path.name.span)];
            let refusal = Expr::native(&runtime::REFUSE_ASSIGNMENT, name, path.name.span);
            return Expr::statements(vec![value, variable, refusal], span);
        }
        let is_constant =
            as_variable(&variable).is_some_and(|it| self.body.function.local(it).constant);
        let may_skip_keys = is_constant || steps.iter().any(|step| step.is_optional);
        let mut keys = steps.iter().flat_map(|step| &step.operands);
        if !look_up.is_empty() || (may_skip_keys && keys.any(|key| Effect::of(key) > Effect::Reads))
        {
            self.evaluate_early(&mut value, &mut prelude);
            for operand in steps.iter_mut().flat_map(|step| &mut step.operands) {
                self.evaluate_early(operand, &mut prelude);
            }
        }
        prelude.extend(look_up);
        let target = self.apply_all(variable, steps);
        let op = assign.operator.and_then(arithmetic);
        let store = ExprKind::Assign(
            Assign {
                op,
                ..Assign::new(target, value)
            }
            .into(),
        );
        after(prelude, Expr::new(store, span).at(assign.sign.start))
    }

    fn check_target(
        &mut self,
        assign: &ast::Assign<'s>,
        root: &ast::Expr<'s>,
        steps: &[Step],
    ) -> bool {
        let span = assign.target.span;
        if !matches!(root.kind, Syntax::Variable(_) | Syntax::This)
            || !steps.iter().all(Step::is_access)
        {
            let error = Diagnostic::error(span, "this cannot be assigned to")
                .with_help("assign to a variable or `this`, or to a property or index of one");
            self.report(error);
            return false;
        }
        if let Syntax::Variable(path) = &assign.target.kind
            && path.modules.is_empty()
            && let Some(local) = self.body.own_variable(path.name.text)
            && let Variable {
                constant: true,
                span: declared,
                ..
            } = *self.body.function.local(local)
        {
            let message = format!("Cannot assign to constant {}", path.name.text);
            let error = Diagnostic::error(span, message)
                .with_related(declared, "declared here")
                .with_help("declare it with `let` to let it change");
            self.report(error);
        }
        true
    }

    /// Each optional link of a place is a test around the rest, and so counts as nesting.
    fn check_place(&mut self, steps: &[Step]) {
        if let Some(step) = steps
            .iter()
            .filter(|step| step.is_optional)
            .nth(MAX_NESTING)
        {
            self.too_deep(step.span);
        }
    }

    /// A name that is no variable becomes a constant one, if the chain might change it.
    fn root(&mut self, root: &ast::Expr<'s>, usage: Usage, may_be_changed: bool) -> Root {
        let mut prelude = Vec::new();
        let Syntax::Variable(path) = &root.kind else {
            return Root {
                prelude,
                expr: self.expr(root),
            };
        };
        let mut expr = self.path(path, usage, &mut prelude);
        if may_be_changed && as_variable(&expr).is_none() {
            let span = expr.span;
            let copy = Variable {
                constant: true,
                ..Variable::new(path.name.text, span)
            };
            let copy = self.body.function.add_local(copy);
            let value = std::mem::replace(&mut expr, Expr::local(copy, span));
            prelude.push(declaration(copy, value, span));
        }
        Root { prelude, expr }
    }

    fn steps(&mut self, root: &ast::Expr<'s>, links: &[ast::Link<'s>]) -> Vec<Step<'s>> {
        if let Some(LinkKind::Index(index)) = links.first().map(|link| &link.kind) {
            self.check_index(root, index);
        }
        links.iter().map(|link| self.step(link)).collect()
    }

    fn step(&mut self, link: &ast::Link<'s>) -> Step<'s> {
        let (action, operands, focus, blame) = match &link.kind {
            LinkKind::Property(name) => {
                self.check_name(*name, "property");
                (
                    Action::Property(name.text),
                    Vec::new(),
                    name.span.start,
                    name.span.start,
                )
            }
            LinkKind::Index(index) => (
                Action::Index,
                vec![self.expr(index)],
                link.span.start,
                index.start_position(),
            ),
            LinkKind::Method(name, arguments) => {
                self.check_method_name(*name);
                let pointer = arguments.first().filter(|_| name.text == "call");
                let blame = pointer.map_or(name.span.start, ast::Expr::own_position);
                let action = self.method_action(name.text, arguments.len());
                (action, self.exprs(arguments), name.span.start, blame)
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
        let variable = as_variable(&root.expr).filter(|_| root.prelude.is_empty());
        let lent = variable.filter(|_| lent_steps > 0);
        let mut before = if root.prelude.is_empty() {
            Effect::of(&root.expr)
        } else {
            Effect::Fails
        };
        let root_acts = before == Effect::Acts;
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

    fn apply_all(&mut self, root: Expr, steps: Vec<Step>) -> Expr {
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
        let kind = match step.action {
            Action::Property(name) => ExprKind::Field(
                Access {
                    object,
                    key: name.into(),
                    optional,
                }
                .into(),
            ),
            Action::Index => ExprKind::Index(
                Access {
                    object,
                    key: operands.remove(0),
                    optional,
                }
                .into(),
            ),
            Action::Method {
                method,
                by_reference,
            } => {
                let call = MethodCall {
                    receiver: object,
                    method,
                    arguments: operands,
                    optional,
                    by_reference,
                };
                ExprKind::MethodCall(call.into())
            }
            Action::IsShared => self.ask_is_shared(object).kind,
        };
        Expr::new(kind, span).at(step.focus).blaming(step.blame)
    }
}

impl Step<'_> {
    fn is_access(&self) -> bool {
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
