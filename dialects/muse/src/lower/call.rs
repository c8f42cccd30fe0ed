//! Calls, and the indexing, fields and `new` that stand for calls.

use rethrow_core::source::Span;
use rethrow_core::tree::{
    Arm, Callee, Expr, ExprKind, FunctionKind, Method, MethodCall, Pattern, Try,
};
use rethrow_core::value::Str;

use super::Lowerer;
use super::statement::block_of;
use crate::ast::{self, ExprKind as Syntax, Name};
use crate::library::{self, ROOT, builtins, modules};

impl<'s> Lowerer<'s> {
    pub(super) fn call(
        &mut self,
        callee: &'s ast::Expr<'s>,
        arguments: &'s [ast::Expr<'s>],
        span: Span,
    ) -> Expr {
        if let Syntax::Name(name) = *callee.kind
            && let Some(known) = self.known_callee(name, callee.span)
        {
            return Expr::call(known, self.values(arguments), span);
        }
        if let Some(name) = self.builtin_name(callee) {
            if let Some(index) = self.host_functions.iter().position(|it| it == name) {
                return Expr::host_call(index, self.values(arguments), span);
            }
            if let Some(native) = builtins::root_function(name) {
                return Expr::native(native, self.values(arguments), span);
            }
        }
        let Syntax::Field(receiver, name) = &*callee.kind else {
            let callee = self.computed_callee(callee);
            return Expr::call(callee, self.values(arguments), span);
        };
        if self.builtin_name(receiver) == Some(builtins::CORE)
            && let Some(native) = builtins::core_function(name.text)
        {
            return Expr::native(native, self.values(arguments), span);
        }
        let receiver = self.value(receiver);
        let method = self.intern(name.text);
        method_call(receiver, method, self.values(arguments), span).at(name.span.start)
    }

    /// `new T { a: 1 }` is `T(:a, 1)`.
    pub(super) fn construction(
        &mut self,
        path: &'s ast::Expr<'s>,
        fields: &'s [(Name<'s>, ast::Expr<'s>)],
        span: Span,
    ) -> Expr {
        let callee = self.computed_callee(path);
        let mut arguments = Vec::with_capacity(2 * fields.len());
        for (name, value) in fields {
            arguments.push(Expr::constant(self.symbol(name.text), name.span));
            arguments.push(self.value(value));
        }
        Expr::call(callee, arguments, span)
    }

    pub(super) fn index(
        &mut self,
        object: &'s ast::Expr<'s>,
        keys: &'s [ast::Expr<'s>],
        span: Span,
    ) -> Expr {
        let object = self.value(object);
        match keys {
            [key] => Expr::index(object, self.value(key), span),
            _ => method_call(object, "get".into(), self.values(keys), span),
        }
    }

    pub(super) fn field(&mut self, object: &'s ast::Expr<'s>, name: Name, span: Span) -> Expr {
        let key = self.symbol(name.text);
        let Syntax::OrNil(guarded) = &*object.kind else {
            return Expr::field(self.value(object), key, span).at(name.span.start);
        };
        // In `x?.name`, an exception from `x` skips the read, though a plain nil does not.
        let skip = self.scope.function.add_label("");
        let leave = Expr::new(ExprKind::Break(skip, None), object.span);
        let handler = Arm::new(Pattern::Any, leave, object.span);
        let attempt = Try {
            arms_yield: true,
            ..Try::new(self.value(guarded), vec![handler])
        };
        let read = Expr::field(Expr::new(attempt, object.span), key, span).at(name.span.start);
        block_of(vec![read], true, Some(skip), span)
    }

    fn known_callee(&mut self, name: &str, span: Span) -> Option<Callee> {
        let running = &self.scope.function;
        let is_recursion = running.kind == FunctionKind::Named && *running.name == *name;
        if !is_recursion || self.scope.binding(name).is_some() {
            return self.known_function(name).map(Callee::Function);
        }
        Some(match self.scope.module_local {
            None => Callee::Function(self.scope.id),
            Some(_) => Callee::Value(self.function_value(self.scope.id, span)),
        })
    }

    fn computed_callee(&mut self, callee: &'s ast::Expr<'s>) -> Callee {
        let value = self.value(callee);
        self.modules[self.scope.module].calls_values = true;
        let Some(module) = self.scope.module_local else {
            return Callee::Value(value);
        };
        // Only this code knows which of the modules of its `mod` a symbol is to be looked up in.
        let arguments = vec![Expr::local(module, callee.span), value];
        Callee::Value(Expr::native(&modules::RESOLVE, arguments, callee.span))
    }

    /// The name in `name` or `$.name`, if that is sure to mean what the library or host provides.
    fn builtin_name(&self, expr: &'s ast::Expr<'s>) -> Option<&'s str> {
        let name = match &*expr.kind {
            Syntax::Name(name)
                if self.scope.module == ROOT && self.scope.binding(name).is_none() =>
            {
                name
            }
            Syntax::Field(object, name) if matches!(*object.kind, Syntax::Root) => name.text,
            _ => return None,
        };
        self.keeps_builtin(name).then_some(name)
    }
}

pub(super) fn method_call(receiver: Expr, name: Str, arguments: Vec<Expr>, span: Span) -> Expr {
    let method = Method {
        name: name.clone(),
        ..library::method(&name)
    };
    Expr::new(MethodCall::new(receiver, method, arguments), span)
}
