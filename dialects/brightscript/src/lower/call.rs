//! Calls. How the callee is written decides what `m` is.

use rethrow_core::source::Span;
use rethrow_core::tree::{
    Branch, Call, Callee, Comparison, Expr, ExprKind, If, Method, MethodCall,
};

use super::Lowerer;
use super::scope::designated_type;
use crate::ast::{Expression, ExpressionKind, Name, Postfix, Suffix};
use crate::library::{self, intrinsics};

/// What a name calls if no variable of that name holds a function.
enum Named {
    Script(Callee),
    Host(usize),
    Builtin(&'static library::Builtin),
}

impl Lowerer<'_> {
    pub(super) fn call(&mut self, call: &Postfix, arguments: &[Expression], span: Span) -> Expr {
        let optional = call.is_optional;
        match &call.base.kind {
            ExpressionKind::Name(text) => {
                let name = Name {
                    text,
                    span: call.base.span,
                };
                self.call_name(name, arguments, optional, span)
            }
            ExpressionKind::Postfix(access) if let Suffix::Member(name) = access.suffix => {
                self.call_member(access, name, arguments, optional, span)
            }
            ExpressionKind::Postfix(access)
                if let Suffix::Index(keys) = &access.suffix
                    && let Some((last, outer)) = keys.split_last() =>
            {
                let container = self.expression(&access.base);
                let container = self.indexed(container, outer, access, call.base.span);
                let mut steps = Vec::new();
                let container = self.reusable(container, &mut steps);
                let callee = self.indexed(
                    container.clone(),
                    std::slice::from_ref(last),
                    access,
                    call.base.span,
                );
                let call = self.call_item([container, callee], call, arguments, span, &mut steps);
                after(steps, call)
            }
            _ => {
                let callee = self.expression(&call.base);
                call_value(callee, self.expressions(arguments), optional, span)
                    .at(call.suffix_span.start)
            }
        }
    }

    fn call_name(
        &mut self,
        name: Name,
        arguments: &[Expression],
        optional: bool,
        span: Span,
    ) -> Expr {
        let key = name.text.to_ascii_lowercase();
        let named = self.named_callee(&key, name.span);
        let arguments = self.expressions(arguments);
        let could_be_function = self.is_variable(&key)
            && designated_type(&key).is_none()
            && (self.scope.is_session || self.scope.assigned.get(&key) != Some(&false));
        match named {
            Some(named) if could_be_function => {
                let variable = Expr::variable(self.variable(name), name.span);
                let mut steps = Vec::new();
                let arguments: Vec<Expr> = arguments
                    .into_iter()
                    .map(|it| self.reusable(it, &mut steps))
                    .collect();
                let holds_function =
                    Expr::native(&intrinsics::IS_FUNCTION, vec![variable.clone()], name.span);
                let own = call_value(variable, arguments.clone(), false, span);
                after(
                    steps,
                    either(holds_function, own, self.call_named(named, arguments, span)),
                )
            }
            Some(named) => self.call_named(named, arguments, span),
            None if self.is_variable(&key) => call_value(
                Expr::variable(self.variable(name), name.span),
                arguments,
                optional,
                span,
            ),
            // A later entry may yet define it.
            None if self.session.is_some() && !self.scope.is_session => call_value(
                self.session_function(&key, name.span),
                arguments,
                optional,
                span,
            ),
            None => {
                let arguments =
                    std::iter::once(Expr::constant(name.text, name.span)).chain(arguments);
                Expr::native(&intrinsics::UNDEFINED_FUNCTION, arguments.collect(), span)
            }
        }
    }

    fn named_callee(&mut self, key: &str, span: Span) -> Option<Named> {
        if let Some(function) = self.function_value(key, span) {
            return Some(Named::Script(match function.kind {
                ExprKind::Function(id) => Callee::Function(id),
                _ => Callee::Value(function),
            }));
        }
        let host = self
            .host_functions
            .iter()
            .position(|name| name.eq_ignore_ascii_case(key));
        host.map(Named::Host)
            .or_else(|| library::function(key).map(Named::Builtin))
    }

    fn call_named(&mut self, named: Named, mut arguments: Vec<Expr>, span: Span) -> Expr {
        match named {
            Named::Script(callee) => Expr::call(callee, arguments, span),
            Named::Host(index) => Expr::host_call(index, arguments, span),
            Named::Builtin(builtin) if !builtin.accepts(arguments.len()) => {
                arguments.insert(0, Expr::constant(builtin.name, span));
                Expr::native(&intrinsics::WRONG_ARGUMENT_COUNT, arguments, span)
            }
            Named::Builtin(builtin) if builtin.name == library::GET_GLOBAL_AA => {
                self.global_aa(span)
            }
            Named::Builtin(builtin) => Expr::native(&builtin.native, arguments, span),
        }
    }

    fn call_member(
        &mut self,
        access: &Postfix,
        name: Name,
        arguments: &[Expression],
        optional: bool,
        span: Span,
    ) -> Expr {
        let key = name.text.to_ascii_lowercase();
        let mut receiver = self.expression(&access.base);
        let mut steps = Vec::new();
        let mut is_missing = None;
        if optional {
            receiver = self.reusable(receiver, &mut steps);
            let operands = vec![receiver.clone(), Expr::constant(key.as_str(), name.span)];
            is_missing = Some(Expr::native(&intrinsics::LACKS_MEMBER, operands, span));
        }
        let builtin = library::method(&key).filter(|it| it.accepts(arguments.len()));
        let native = builtin.map(|it| &it.native);
        let node = MethodCall {
            receiver,
            method: Method {
                searches_map: true,
                native,
                ..Method::named(&key)
            },
            arguments: self.expressions(arguments),
            optional: access.is_optional,
            by_reference: false,
        };
        let call = Expr::new(ExprKind::MethodCall(node.into()), span).at(name.span.start);
        match is_missing {
            Some(is_missing) => after(steps, either(is_missing, Expr::nil(span), call)),
            None => call,
        }
    }

    /// `container[key](arguments)`, where `m` is the container if that is an associative array.
    fn call_item(
        &mut self,
        [container, mut callee]: [Expr; 2],
        call: &Postfix,
        arguments: &[Expression],
        span: Span,
        steps: &mut Vec<Expr>,
    ) -> Expr {
        if call.is_optional {
            callee = self.reusable(callee, steps);
        }
        let skipped = call.is_optional.then(|| callee.clone());
        let operands = [container, callee]
            .into_iter()
            .chain(self.expressions(arguments));
        let made = Expr::native(&intrinsics::CALL_ITEM, operands.collect(), span)
            .at(call.suffix_span.start);
        match skipped {
            Some(callee) => {
                let is_invalid =
                    Expr::compare(Comparison::Equal, callee.clone(), Expr::nil(span), span);
                either(is_invalid, callee, made)
            }
            None => made,
        }
    }
}

fn call_value(callee: Expr, arguments: Vec<Expr>, optional: bool, span: Span) -> Expr {
    let callee = Callee::Value(callee);
    Expr::new(
        ExprKind::Call(
            Call {
                callee,
                arguments,
                optional,
            }
            .into(),
        ),
        span,
    )
}

fn either(condition: Expr, body: Expr, otherwise: Expr) -> Expr {
    let span = otherwise.span;
    let node = If {
        branches: vec![Branch { condition, body }],
        otherwise: Some(otherwise),
    };
    Expr::new(ExprKind::If(node.into()), span)
}

/// `value`, once the steps that it needs have run.
fn after(mut steps: Vec<Expr>, value: Expr) -> Expr {
    if steps.is_empty() {
        return value;
    }
    let span = value.span;
    steps.push(value);
    Expr::sequence(steps, span)
}
