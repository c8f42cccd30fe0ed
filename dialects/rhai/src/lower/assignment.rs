//! Assignment to a variable, or to the end of a chain.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{Assign, Expr};

use super::Lowerer;
use super::chain::{Root, Step};
use super::order::Effect;
use super::scope::Usage;
use crate::ast::{self, ExprKind as Syntax};
use crate::library;

impl<'s> Lowerer<'_, 's> {
    pub(super) fn assignment(&mut self, assign: &ast::Assign<'s>, span: Span) -> Expr {
        let (root, links) = match &assign.target.kind {
            Syntax::Chain(root, links) => (&**root, &links[..]),
            _ => (&assign.target, &[][..]),
        };
        let mut value = self.expression(&assign.value);
        let mut steps = self.steps(root, links);
        if !self.check_target(assign, root, &steps) {
            return Expr::nil(span);
        }
        self.check_place(&steps);
        let start = self.root(root, Usage::Write, !links.is_empty());
        if let (Syntax::Variable(path), None) = (&root.kind, start.expr.as_local()) {
            let name = vec![Expr::constant(path.name.text, path.name.span)];
            let refusal = Expr::native(&library::REFUSE_ASSIGNMENT, name, path.name.span);
            return Expr::statements(vec![value, start.expr, refusal], span);
        }
        let mut prelude = Vec::new();
        if self.operands_go_first(&start, &steps) {
            self.evaluate_early(&mut value, &mut prelude);
            for operand in steps.iter_mut().flat_map(|step| &mut step.operands) {
                self.evaluate_early(operand, &mut prelude);
            }
        }
        prelude.extend(start.prelude);
        let store = Assign {
            op: assign.operator,
            ..Assign::new(self.apply_all(start.expr, steps), value)
        };
        Expr::after(prelude, Expr::new(store, span).at(assign.sign.start))
    }

    /// Whether a script could tell if the value and the keys were not evaluated before the root.
    fn operands_go_first(&self, root: &Root, steps: &[Step]) -> bool {
        let variable = root.expr.as_local();
        let is_constant = variable.is_some_and(|it| self.scope.function.local(it).constant);
        let may_skip_keys = is_constant || steps.iter().any(|step| step.is_optional);
        let mut keys = steps.iter().flat_map(|step| &step.operands);
        !root.prelude.is_empty()
            || (may_skip_keys && keys.any(|key| Effect::of(key) > Effect::Reads))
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
            self.errors.push(error);
            return false;
        }
        if let Syntax::Variable(path) = &assign.target.kind
            && path.modules.is_empty()
            && let Some(local) = self.scope.own_variable(path.name.text)
            && let variable = self.scope.function.local(local)
            && variable.constant
        {
            let message = format!("Cannot assign to constant {}", path.name.text);
            let error = Diagnostic::error(span, message)
                .with_related(variable.span, "declared here")
                .with_help("declare it with `let` to let it change");
            self.errors.push(error);
        }
        true
    }
}
