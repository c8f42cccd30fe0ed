//! Assignment to a name, a field or an index.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{Assign, AssignOrder, Expr};

use super::call::method_call;
use super::{Lowerer, Use};
use crate::ast::{self, ExprKind as Syntax, Name};

impl<'s> Lowerer<'s> {
    pub(super) fn assignment(
        &mut self,
        target: &'s ast::Expr<'s>,
        value: &'s ast::Expr<'s>,
        usage: Use,
        span: Span,
    ) -> Expr {
        let (place, value) = match &*target.kind {
            Syntax::Name(text) => {
                let value = self.value(value);
                return self.assign_name(Name::new(text, target.span), value, usage, span);
            }
            Syntax::Field(object, name) => {
                let place = Expr::field(self.value(object), self.symbol(name.text), target.span);
                (place.at(name.span.start), self.value(value))
            }
            Syntax::Index(object, keys) => {
                let (object, value) = (self.value(object), self.value(value));
                let [key] = keys.as_slice() else {
                    return self.call_set(object, keys, value, span);
                };
                (Expr::index(object, self.value(key), target.span), value)
            }
            Syntax::Invalid => return Expr::nil(span),
            _ => {
                let error = Diagnostic::error(target.span, "this cannot be assigned")
                    .with_help("assign to a name, `e.name` or `e[key]`; to compare, write `==`");
                return self.errors.reject(error);
            }
        };
        let assign = Assign {
            order: AssignOrder::ObjectValueKey,
            yields: usage == Use::Value,
            ..Assign::new(place, value)
        };
        Expr::new(assign, span)
    }

    /// `object[a, b] = value`, which evaluates the value before the keys but passes it after them.
    fn call_set(
        &mut self,
        object: Expr,
        keys: &'s [ast::Expr<'s>],
        value: Expr,
        span: Span,
    ) -> Expr {
        let mut steps = Vec::new();
        let object = self.scope.function.hold(object, &mut steps);
        let value = self.scope.function.hold(value, &mut steps);
        let mut arguments = self.values(keys);
        arguments.push(value);
        steps.push(method_call(object, "set".into(), arguments, span));
        Expr::sequence(steps, span)
    }
}
