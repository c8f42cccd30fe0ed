//! Binds calls and methods to functions.

use rethrow_core::native::Native;
use rethrow_core::source::{Offset, Span};
use rethrow_core::tree::{Callee, Expr, ExprKind, FunctionId, Method, MethodCall, Reach, UnaryOp};
use rethrow_core::value::Value;

use super::Lowerer;
use super::expression::qualified;
use crate::ast::{self, Infix, Name, Operator};
use crate::library::{self, Role};

impl<'s> Lowerer<'_, 's> {
    pub(super) fn call(&mut self, call: &ast::Call<'s>, span: Span) -> Expr {
        let name = call.path.name;
        let mut arguments = self.expressions(&call.arguments);
        if !call.path.modules.is_empty() {
            self.check_name(name, "function of a module");
            let prelude = self.first_argument_last(&mut arguments);
            arguments.insert(0, qualified(&call.path));
            let call = Expr::native(&library::CALL_IN_MODULE, arguments, span);
            return Expr::after(prelude, call.at(name.span.start));
        }
        let first = call.arguments.first();
        let blame = first.map_or(name.span.start, ast::Expr::own_position);
        match (name.text, &mut arguments[..]) {
            ("eval", [text]) => self.eval(std::mem::take(text), span, blame),
            ("is_def_var", [asked]) => {
                let candidates = match &asked.kind {
                    ExprKind::Constant(Value::Str(name)) => self.scope.visible_as(name),
                    _ => self.scope.visible(),
                };
                arguments.push(self.scope_value(&candidates, span));
                Expr::native(&library::IS_DEF_VAR, arguments, span).blaming(blame)
            }
            ("is_shared", [operand]) => self.ask_is_shared(std::mem::take(operand)),
            _ if call.in_caller_scope => self.call_in_scope(name, arguments, span, blame),
            _ => self.plain_call(name, arguments, span, blame),
        }
    }

    fn plain_call(
        &mut self,
        name: Name<'s>,
        mut arguments: Vec<Expr>,
        span: Span,
        blame: Offset,
    ) -> Expr {
        let placed = |call: Expr| call.at(name.span.start).blaming(blame);
        let function = self.own_function(name.text, arguments.len());
        let is_elsewhere = self.is_defined_elsewhere(name.text);
        let host = self.host_function(name.text);
        let native = library::find(name.text);
        let native = native.filter(|_| function.is_none() && !is_elsewhere && host.is_none());
        if let Some(native) = native.filter(|it| library::may_change_receiver(it))
            && arguments
                .first()
                .is_some_and(|first| self.is_lendable(first))
        {
            return placed(lending_first(name, native, arguments, span));
        }
        let prelude = self.first_argument_last(&mut arguments);
        let call = match (function, host, native) {
            (Some(function), ..) if !is_elsewhere => {
                Expr::call(Callee::Function(function), arguments, span)
            }
            (None, Some(index), _) if !is_elsewhere => Expr::host_call(index, arguments, span),
            (.., Some(native)) => Expr::native(native, arguments, span),
            _ => {
                arguments.insert(0, Expr::constant(name.text, name.span));
                Expr::native(&library::CALL_BY_NAME, arguments, span)
            }
        };
        Expr::after(prelude, placed(call))
    }

    /// What `receiver.name(...)` could mean, for this many arguments.
    pub(super) fn method(&self, name: &str, arity: usize) -> Method {
        let mut method = Method::named(name);
        method.searches_map = !matches!(name, "call" | "curry" | "type_of");
        let mut overloads = self.catalog.overloads(name).iter();
        let depends_on_type = overloads.any(|it| it.receiver.is_some() && it.arity == arity);
        if depends_on_type || self.is_defined_elsewhere(name) {
            return method;
        }
        method.function = self.own_function(name, arity);
        if method.function.is_none() && self.host_function(name).is_none() {
            method.native = library::find_method(name);
        }
        method
    }

    /// Whether the method might change its receiver, or run code that could see it.
    pub(super) fn needs_reference(&self, method: &Method) -> bool {
        let may_be_stored =
            self.meets_other_code() || self.survey.keys.contains(method.name.as_str());
        method.native.is_none_or(library::may_change_receiver)
            || (method.searches_map && may_be_stored)
    }

    pub(super) fn ask_is_shared(&mut self, operand: Expr) -> Expr {
        let answer = self.is_shared(&operand);
        match operand.as_local() {
            Some(_) => answer,
            None => Expr::after(vec![operand], answer),
        }
    }

    fn call_in_scope(
        &mut self,
        name: Name<'s>,
        mut arguments: Vec<Expr>,
        span: Span,
        blame: Offset,
    ) -> Expr {
        if name.text != "call" || arguments.is_empty() {
            let text = vec![Expr::constant(name.text, name.span)];
            if !self.catalog.has_function(name.text) && !self.is_defined_elsewhere(name.text) {
                return self.plain_call(name, arguments, span, blame);
            }
            arguments.insert(0, Expr::native(&library::FN, text, name.span));
        }
        arguments.push(self.whole_scope(span));
        Expr::native(&library::CALL_IN_SCOPE, arguments, span).blaming(blame)
    }

    /// `item in container`, which is a call. With `!in` the container is always read first.
    pub(super) fn membership(
        &mut self,
        item: &ast::Expr<'s>,
        infix: Infix,
        container: &ast::Expr<'s>,
        span: Span,
    ) -> Expr {
        let name = Name::new("contains", infix.span);
        let mut arguments = vec![self.expression(container), self.expression(item)];
        let position = infix.span.start;
        if infix.operator == Operator::In {
            return self.plain_call(name, arguments, span, position);
        }
        let mut prelude = Vec::new();
        if self.first_argument_may_change(&arguments) {
            self.evaluate_early(&mut arguments[0], &mut prelude);
        }
        let test = self.plain_call(name, arguments, span, position);
        let inverse = Expr::unary(UnaryOp::Invert, test, span).at(position);
        Expr::after(prelude, inverse)
    }

    /// A plain variable that is the first argument is read after the others.
    fn first_argument_last(&mut self, arguments: &mut [Expr]) -> Vec<Expr> {
        let mut prelude = Vec::new();
        if self.first_argument_may_change(arguments) {
            for argument in &mut arguments[1..] {
                self.evaluate_early(argument, &mut prelude);
            }
        }
        prelude
    }

    /// Whether it is a plain variable, and it matters when it is read.
    fn first_argument_may_change(&self, arguments: &[Expr]) -> bool {
        let Some((first, rest)) = arguments.split_first() else {
            return false;
        };
        match first.as_local() {
            Some(variable) => rest.iter().any(|it| self.may_change(it, variable)),
            None if let ExprKind::Block(block) = &first.kind => self.is_look_up(&block.items),
            None => is_undefined_variable(first),
        }
    }

    /// Whether `push(first, ...)` changes `first` itself rather than a copy.
    fn is_lendable(&self, first: &Expr) -> bool {
        let variable = match &first.kind {
            ExprKind::Block(block) if self.is_look_up(&block.items) => return true,
            _ => first.as_local(),
        };
        variable.is_some_and(|it| {
            !self.scope.function.local(it).constant && !self.scope.is_captured(it)
        })
    }

    /// Whether these are the two steps by which a variable is found at run time.
    fn is_look_up(&self, items: &[Expr]) -> bool {
        let [first, last] = items else {
            return false;
        };
        let ExprKind::Declare(alias, _) = first.kind else {
            return false;
        };
        last.as_local() == Some(alias) && self.scope.function.local(alias).reach != Reach::Private
    }

    fn own_function(&self, name: &str, arity: usize) -> Option<FunctionId> {
        Some(self.catalog.find(name, arity, None)?.function)
    }

    /// In a REPL any function may be defined again, so all are found when they are called.
    fn is_defined_elsewhere(&self, name: &str) -> bool {
        let is_entry = matches!(self.catalog.role, Role::Entry);
        self.outside_functions.contains(name) || (is_entry && self.catalog.has_function(name))
    }

    fn host_function(&self, name: &str) -> Option<usize> {
        self.host_functions.iter().position(|known| known == name)
    }
}

fn lending_first(
    name: Name,
    native: &'static Native,
    mut arguments: Vec<Expr>,
    span: Span,
) -> Expr {
    let mut receiver = arguments.remove(0);
    let mut prelude = Vec::new();
    if let ExprKind::Block(look_up) = &mut receiver.kind {
        prelude = std::mem::take(&mut look_up.items);
        receiver = prelude.pop().unwrap_or_default();
    }
    let call = MethodCall::borrowing(receiver, name.text, native, arguments);
    Expr::after(prelude, Expr::new(call, span).at(name.span.start))
}

fn is_undefined_variable(expr: &Expr) -> bool {
    let ExprKind::Call(call) = &expr.kind else {
        return false;
    };
    matches!(call.callee, Callee::Native(it) if std::ptr::eq(it, &library::UNDEFINED_VARIABLE))
}
