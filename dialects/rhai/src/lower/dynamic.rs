//! Scopes as run-time values, for `eval`, `f!()`, `is_def_var`, exports and REPL entries.
//!
//! Variables that only exist at run time live in an overlay: a hidden local that takes its place
//! among the declared ones. A name with an overlay nearer than its declaration is looked up when it
//! is reached. Every other name is an ordinary local, so a script without overlays pays nothing.

use rethrow_core::source::{Offset, Span};
use rethrow_core::tree::{
    Expr, ExprKind, Function, FunctionKind, LocalId, MethodCall, Reach, Variable,
};
use rethrow_core::value::Value;

use super::Lowerer;
use super::scope::{Binding, Usage};
use crate::ast::Name;
use crate::library::{self, Layout, Role, Slot};

impl<'s> Lowerer<'_, 's> {
    /// A value through which these variables can be read and written.
    pub(super) fn scope_value(&mut self, bindings: &[Binding], span: Span) -> Expr {
        // Closing over variables is how the shared tree gets at their cells.
        let mut holder = Function::new("", FunctionKind::Hidden, span);
        let mut slots = Vec::new();
        for binding in bindings {
            holder.add_capture(Variable::new(binding.name, span));
            slots.push(match binding.name {
                "" => Slot::Overlay,
                name => Slot::Variable {
                    name: name.into(),
                    is_constant: self.scope.function.local(binding.local).constant,
                },
            });
        }
        let locals = bindings.iter().map(|binding| binding.local).collect();
        let cells = ExprKind::Closure(self.program.add_function(holder), locals);
        let layout = Expr::constant(Value::object(Layout(slots)), span);
        Expr::native(&library::SCOPE, vec![layout, Expr::new(cells, span)], span)
    }

    pub(super) fn whole_scope(&mut self, span: Span) -> Expr {
        self.scope_value(&self.scope.visible(), span)
    }

    /// A new local, which `prelude` makes stand for whichever variable has the name by then.
    pub(super) fn look_up(
        &mut self,
        name: Name<'s>,
        declared: Option<LocalId>,
        mut candidates: Vec<Binding<'s>>,
        usage: Usage,
        prelude: &mut Vec<Expr>,
    ) -> LocalId {
        let Name { text, span } = name;
        candidates.splice(..0, declared.map(|local| Binding { name: text, local }));
        let mut arguments = vec![
            self.scope_value(&candidates, span),
            Expr::constant(text, span),
        ];
        let mut blame = span.start;
        let native = match usage {
            Usage::Read => &library::LOOK_UP,
            Usage::Write => &library::LOOK_UP_TO_WRITE,
            Usage::Mutate(method) => {
                arguments.push(Expr::constant(method.text, span));
                blame = method.span.start;
                &library::LOOK_UP_TO_WRITE
            }
        };
        let alias = Variable {
            reach: Reach::Library,
            ..Variable::new(text, span)
        };
        let alias = self.scope.function.add_local(alias);
        let found = Expr::native(native, arguments, span).blaming(blame);
        prelude.push(Expr::declare(alias, found, span));
        alias
    }

    /// The text's own variables go to a new overlay, which is lent to it as its receiver.
    pub(super) fn eval(&mut self, text: Expr, span: Span, position: Offset) -> Expr {
        let arguments = vec![text, self.whole_scope(span)];
        self.scope.block_imports = true;
        let overlay = Binding {
            name: "",
            local: self.scope.eval_overlay(span),
        };
        let receiver = Expr::local(overlay.local, span);
        let call = MethodCall::borrowing(receiver, "eval", &library::EVAL, arguments);
        let mut result = Expr::new(call, span).at(position);
        let mut prelude = Vec::new();
        if self.is_at_top_level()
            && let Some(publication) = self.publish(overlay, span)
        {
            self.evaluate_early(&mut result, &mut prelude);
            prelude.push(publication);
        }
        Expr::after(prelude, result)
    }

    /// Makes a top-level variable of evaluated text or of a REPL entry outlive that text.
    pub(super) fn publish(&mut self, binding: Binding, span: Span) -> Option<Expr> {
        match self.catalog.role {
            Role::Entry => {
                let variables = self.scope_value(&[binding], span);
                Some(Expr::native(&library::REMEMBER, vec![variables], span))
            }
            Role::Evaluated(_) => {
                let made = Expr::local(self.scope.function.receiver.as_ref()?.local, span);
                let arguments = vec![made.clone(), self.scope_value(&[binding], span)];
                let joined = Expr::native(&library::JOIN_SCOPES, arguments, span);
                Some(Expr::assign(made, joined, span))
            }
            _ => None,
        }
    }
}
