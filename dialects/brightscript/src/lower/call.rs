//! Calls. How the callee is written decides what `m` is.

use rethrow_core::source::Span;
use rethrow_core::tree::{Call, Callee, Comparison, Expr, ExprKind, Method, MethodCall};

use super::Lowerer;
use super::scope::designated_type;
use crate::ast::{self, ExprKind as Syntax, Name, Postfix, Suffix};
use crate::library::{self, intrinsics};

/// What a name calls if no variable of that name holds a function.
enum Named {
    Script(Callee),
    Host(usize),
    Builtin(&'static library::Builtin),
}

impl Lowerer<'_> {
    pub(super) fn call(&mut self, call: &Postfix, arguments: &[ast::Expr], span: Span) -> Expr {
        let optional = call.is_optional;
        match &call.base.kind {
            Syntax::Name(text) => {
                self.call_name(Name::new(text, call.base.span), arguments, optional, span)
            }
            Syntax::Postfix(access) if let Suffix::Member(name) = access.suffix => {
                self.call_member(access, name, arguments, optional, span)
            }
            Syntax::Postfix(access) if let Suffix::Index(keys) = &access.suffix => {
                self.call_item(call, access, keys, arguments, span)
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
        arguments: &[ast::Expr],
        optional: bool,
        span: Span,
    ) -> Expr {
        let key = name.text.to_ascii_lowercase();
        let named = self.named_callee(&key, name.span);
        let mut arguments = self.expressions(arguments);
        let callee = match named {
            Some(named) if self.may_hold_function(&key) => {
                return self.call_variable_or(name, named, arguments, span);
            }
            Some(named) => return self.call_named(named, arguments, span),
            None if self.is_variable(&key) => Expr::variable(self.variable(name), name.span),
            // A later entry may yet define it.
            None if self.session.is_some() && !self.scope.is_session => {
                self.session_function(&key, name.span)
            }
            None => {
                arguments.insert(0, Expr::constant(name.text, name.span));
                return Expr::native(&intrinsics::UNDEFINED_FUNCTION, arguments, span);
            }
        };
        call_value(callee, arguments, optional, span)
    }

    fn may_hold_function(&self, key: &str) -> bool {
        self.is_variable(key)
            && designated_type(key).is_none()
            && (self.scope.is_session || self.scope.assigned.get(key) != Some(&false))
    }

    /// Calls the variable if it holds a function by then, and else what the name means without it.
    fn call_variable_or(
        &mut self,
        name: Name,
        named: Named,
        arguments: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let variable = Expr::variable(self.variable(name), name.span);
        let mut steps = Vec::new();
        let hold = |argument| self.reusable(argument, &mut steps);
        let arguments: Vec<Expr> = arguments.into_iter().map(hold).collect();
        let holds_function =
            Expr::native(&intrinsics::IS_FUNCTION, vec![variable.clone()], name.span);
        let own = call_value(variable, arguments.clone(), false, span);
        let other = self.call_named(named, arguments, span);
        Expr::after(steps, Expr::either(holds_function, own, other, span))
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
        arguments: &[ast::Expr],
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
        let method = Method {
            searches_map: true,
            native,
            ..Method::named(&key)
        };
        let node = MethodCall {
            optional: access.is_optional,
            ..MethodCall::new(receiver, method, self.expressions(arguments))
        };
        let call = Expr::new(node, span).at(name.span.start);
        match is_missing {
            Some(is_missing) => {
                Expr::after(steps, Expr::either(is_missing, Expr::nil(span), call, span))
            }
            None => call,
        }
    }

    /// `container[keys](arguments)`, where `m` is the last container if that is an associative
    /// array.
    fn call_item(
        &mut self,
        call: &Postfix,
        access: &Postfix,
        keys: &[ast::Expr],
        arguments: &[ast::Expr],
        span: Span,
    ) -> Expr {
        let (outer, last) = keys.split_at(keys.len() - 1);
        let mut steps = Vec::new();
        let container = self.expression(&access.base);
        let container = self.indexed(container, outer, access, call.base.span);
        let container = self.reusable(container, &mut steps);
        let mut callee = self.indexed(container.clone(), last, access, call.base.span);
        if call.is_optional {
            callee = self.reusable(callee, &mut steps);
        }
        let skipped = call.is_optional.then(|| callee.clone());
        let mut operands = vec![container, callee];
        operands.extend(self.expressions(arguments));
        let mut made =
            Expr::native(&intrinsics::CALL_ITEM, operands, span).at(call.suffix_span.start);
        if let Some(callee) = skipped {
            let is_invalid =
                Expr::compare(Comparison::Equal, callee.clone(), Expr::nil(span), span);
            made = Expr::either(is_invalid, callee, made, span);
        }
        Expr::after(steps, made)
    }
}

fn call_value(callee: Expr, arguments: Vec<Expr>, optional: bool, span: Span) -> Expr {
    let call = Call {
        callee: Callee::Value(callee),
        arguments,
        optional,
    };
    Expr::new(call, span)
}
