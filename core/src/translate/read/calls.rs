//! Functions and calls.
//!
//! A portable function takes, in this order: its closure if it captures anything, its receiver if
//! it has one, and its parameters. A closure is a record of the function, under `call`, and of
//! what it captured.

use super::Reader;
use crate::source::Span;
use crate::translate::portable::{Expr, FunctionId, Kinds, Literal, Node, Op, Role, VarId};
use crate::tree::{self, Callee, ExprKind, LocalId, Typing, Var};

pub(super) fn used_receiver(function: &tree::Function) -> Option<&tree::Receiver> {
    let receiver = function.receiver.as_ref()?;
    let mut used = false;
    for root in function.roots() {
        root.walk(&mut |expr| {
            used |= matches!(expr.kind, ExprKind::Variable(Var::Local(id)) if id == receiver.local)
        });
    }
    used.then_some(receiver)
}

impl Reader<'_> {
    /// Whether calls pass it a receiver. One that is only ever called plainly makes its own.
    fn takes_receiver(&self, id: tree::FunctionId) -> bool {
        if self.values.contains(&id) {
            return self.values_take_receiver;
        }
        used_receiver(self.tree.function(id)).is_some_and(|receiver| receiver.fallback.is_none())
    }

    /// The function's parameters, and what it does before its body.
    pub(super) fn entry(&mut self, function: &tree::Function) -> (Vec<VarId>, Vec<Expr>) {
        let span = function.span.head();
        let mut parameters = Vec::new();
        let mut steps = Vec::new();
        if !function.captures.is_empty() {
            let closure = self.program.add_variable("closure");
            parameters.push(closure);
            for &local in &function.captures {
                let operands = vec![Expr::variable(closure, span), capture_key(function, local)];
                let id = self.variable_id(Var::Local(local));
                steps.push(Expr::assign(id, Expr::op(Op::Entry, operands, span), span));
            }
        }
        let receiver = used_receiver(function);
        if self.takes_receiver(self.scope.id) {
            let id = match receiver {
                Some(receiver) => self.variable_id(Var::Local(receiver.local)),
                None => self.program.add_variable("self"),
            };
            self.program.variable_mut(id).name = "self".into();
            parameters.push(id);
        } else if let Some(receiver) = receiver {
            let id = self.variable_id(Var::Local(receiver.local));
            let value = self.plain_receiver(span);
            self.program.variable_mut(id).temporary = true;
            steps.push(Expr::assign(id, value, span));
        }
        for parameter in &function.parameters {
            parameters.push(self.variable_id(Var::Local(parameter.local)));
            self.enter_parameter(parameter, &mut steps, span);
        }
        (parameters, steps)
    }

    fn enter_parameter(&mut self, parameter: &tree::Parameter, steps: &mut Vec<Expr>, span: Span) {
        let var = Var::Local(parameter.local);
        let id = self.variable_id(var);
        let mut value = Expr::variable(id, span);
        if let Some(default) = parameter
            .default
            .as_ref()
            .filter(|default| !is_constant(default))
        {
            let assign = Expr::assign(id, self.expr(default), span);
            steps.push(Expr::when(
                value.clone().inside(Node::Is(Kinds::UNSET)),
                assign,
                span,
            ));
        }
        if let Some(ty) = parameter.converts_to {
            value = self.convert(ty, value);
        }
        if parameter.converts_to.is_some() || self.scope.storage.owns(var) || self.is_cell(var) {
            steps.push(self.store_afresh(var, value, span));
        }
    }

    /// The receiver of a plain call.
    pub fn plain_receiver(&mut self, span: Span) -> Expr {
        match self.census.plain_receiver {
            Some(fallback) => self.expr(fallback).spanning(span),
            None => Expr::literal(Literal::Unset, span),
        }
    }

    /// A value that leaves the function.
    pub(super) fn result(&mut self, value: &tree::Expr) -> Expr {
        match &value.kind {
            _ if self.scope.storage.can_move(value) => self.borrowed(value),
            ExprKind::Block(block)
                if block.yields && block.label.is_none() && self.source.copies =>
            {
                let Some((last, rest)) = block.items.split_last() else {
                    return Expr::nil(value.span);
                };
                Expr::sequence(self.exprs(rest), self.result(last), value.span)
            }
            _ => self.expr(value),
        }
    }

    pub(super) fn read_return(&mut self, value: Option<&tree::Expr>, span: Span) -> Expr {
        let mut result = value.map_or(Expr::nil(span), |value| self.result(value));
        if let (Typing::Converted(ty), Some(_)) = (self.function().result, value) {
            result = self.convert(ty, result);
        }
        if self.scope.id == self.tree.main {
            result = self.call("finish", vec![result], span);
        }
        Expr::new(Node::Return, vec![result], span)
    }

    pub(super) fn function_value(&mut self, id: tree::FunctionId, span: Span) -> Expr {
        let function = self.tree.function(id);
        if function.gathers_rest
            || function
                .parameters
                .iter()
                .any(|parameter| parameter.default.is_some())
        {
            let reason = "a function with optional parameters has no translation as a value";
            return Expr::refusal(reason, "give it a fixed number of parameters", span);
        }
        Expr::leaf(Node::Function(self.function_id(id)), span)
    }

    pub(super) fn closure(
        &mut self,
        id: tree::FunctionId,
        captured: &[LocalId],
        span: Span,
    ) -> Expr {
        let inner = self.tree.function(id);
        let function = self.function_value(id, span);
        if captured.is_empty() {
            return function;
        }
        let mut parts = vec![Expr::text("call", span), function];
        for (&outer, &own) in captured.iter().zip(&inner.captures) {
            parts.extend([
                capture_key(inner, own),
                Expr::variable(self.variable_id(Var::Local(outer)), span),
            ]);
        }
        Expr::new(Node::Map, parts, span).inside(Node::As(Kinds::RECORD))
    }

    /// Names a function literal after where it is stored.
    pub(super) fn name_function(&mut self, value: &mut Expr, name: &Expr) {
        let function = if value.node == Node::As(Kinds::RECORD) {
            value.parts[0].parts.get(1)
        } else {
            Some(&*value)
        };
        if let Some(Node::Function(id)) = function.map(|function| &function.node)
            && let Node::Literal(Literal::Text(name) | Literal::Symbol(name)) = &name.node
            && self.program.function(*id).name.is_empty()
        {
            self.program.function_mut(*id).name = name.to_string();
        }
    }

    pub(super) fn read_call(&mut self, call: &tree::Call, span: Span) -> Expr {
        match &call.callee {
            Callee::Function(id) => {
                let arguments = self.exprs(&call.arguments);
                self.call_function(*id, None, arguments, span)
            }
            Callee::Native(native) => {
                let arguments = self.exprs(&call.arguments);
                self.call_native(native.name, arguments, span)
            }
            Callee::Value(callee) => self.link(callee, call.optional, span, |this, callee| {
                let arguments = this.exprs(&call.arguments);
                this.call_value(callee, None, arguments, span)
            }),
        }
    }

    pub fn call_native(&mut self, name: &str, arguments: Vec<Expr>, span: Span) -> Expr {
        self.call(&format!("native {name}"), arguments, span)
    }

    pub fn call_function(
        &mut self,
        id: tree::FunctionId,
        receiver: Option<Expr>,
        mut arguments: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let function = self.tree.function(id);
        let fixed = function.parameters.len() - usize::from(function.gathers_rest);
        let required = function.parameters[..fixed]
            .iter()
            .filter(|parameter| parameter.default.is_none())
            .count();
        if arguments.len() < required || arguments.len() > fixed && !function.gathers_rest {
            let counts = vec![
                Expr::int(required as i64, span),
                Expr::int(arguments.len() as i64, span),
            ];
            return Expr::sequence(arguments, self.call("wrong_arity", counts, span), span);
        }
        for parameter in function.parameters[..fixed].iter().skip(arguments.len()) {
            arguments.push(
                match parameter.default.as_ref().map(|default| &default.kind) {
                    Some(ExprKind::Constant(value)) => self.constant(value, span),
                    _ => Expr::literal(Literal::Unset, span),
                },
            );
        }
        if function.gathers_rest {
            let rest = arguments.split_off(fixed);
            arguments.push(Expr::new(Node::List, rest, span));
        }
        let mut steps = Vec::new();
        match (self.takes_receiver(id), receiver) {
            (true, Some(receiver)) => arguments.insert(0, receiver),
            (true, None) => arguments.insert(0, self.plain_receiver(span)),
            (false, receiver) => steps.extend(receiver),
        }
        Expr::sequence(
            steps,
            Expr::new(Node::Call(self.function_id(id)), arguments, span),
            span,
        )
    }

    /// Calls a function value, once the prelude's `callable` has checked it.
    pub fn call_value(
        &mut self,
        callee: Expr,
        receiver: Option<Expr>,
        arguments: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let mut steps = Vec::new();
        let callee = self.hold("action", callee, &mut steps);
        let given = Expr::int(arguments.len() as i64, span);
        let mut operands = self.hold_all("argument", arguments, &mut steps);
        if self.values_take_receiver {
            operands.insert(0, receiver.unwrap_or_else(|| self.plain_receiver(span)));
        }
        let hidden = Expr::int(i64::from(self.values_take_receiver), span);
        let checked = self.call(
            "callable",
            vec![callee.clone(), given.clone(), hidden.clone()],
            span,
        );
        let mut call = Expr::new(
            Node::CallValue,
            [vec![checked], operands.clone()].concat(),
            span,
        );
        if self.program.has_helper("closure_code", 3) {
            let code = self.call("closure_code", vec![callee.clone(), given, hidden], span);
            let through = Expr::new(
                Node::CallValue,
                [vec![code, callee.clone()], operands].concat(),
                span,
            );
            call = Expr::branch(callee.inside(Node::Is(Kinds::RECORD)), through, call, span);
        }
        Expr::sequence(steps, call, span)
    }

    /// Changes each call that ends an expression, once its arguments are in variables. `wrap` is
    /// told which of the script's functions it is, unless it is a call of a value.
    pub fn wrap_calls(
        &mut self,
        expr: &mut Expr,
        wrap: &impl Fn(&mut Self, Expr, Option<&tree::Function>) -> Expr,
    ) {
        let callee = match expr.node {
            Node::Block => {
                if let Some(last) = expr.parts.last_mut() {
                    self.wrap_calls(last, wrap);
                }
                return;
            }
            Node::If => {
                for branch in &mut expr.parts[1..] {
                    self.wrap_calls(branch, wrap);
                }
                return;
            }
            Node::Call(id) if self.program.function(id).role == Role::Script => {
                // The two numberings differ by one exchange, so the same mapping leads back.
                let FunctionId(index) = self.function_id(tree::FunctionId(id.0 as u32));
                Some(&self.tree.functions[index])
            }
            Node::CallValue => None,
            _ => return,
        };
        let span = expr.span;
        let mut steps = Vec::new();
        expr.parts = self.hold_all("argument", std::mem::take(&mut expr.parts), &mut steps);
        *expr = Expr::sequence(steps, wrap(self, expr.take(), callee), span);
    }

    /// Tries what a map holds, then the script's function, then the prelude's `native` helper.
    pub(super) fn method_call(&mut self, call: &tree::MethodCall, span: Span) -> Expr {
        let method = &call.method;
        self.link(&call.receiver, call.optional, span, |this, mut receiver| {
            let changes =
                method.function.is_some() || method.native.is_none_or(|native| native.mutates);
            if changes != this.scope.storage.must_copy(&call.receiver) {
                receiver = this.copy(receiver);
            }
            let mut steps = Vec::new();
            let receiver = this.hold("object", receiver, &mut steps);
            let mut arguments = Vec::new();
            for argument in &call.arguments {
                let value = this.expr(argument);
                let value = if changes && method.function.is_none() {
                    this.copy(value)
                } else {
                    value
                };
                arguments.push(this.hold("argument", value, &mut steps));
            }
            let name = Expr::text(method.name.as_str(), span);
            let mut result = match (method.function, method.native) {
                (Some(id), _) => {
                    this.call_function(id, Some(receiver.clone()), arguments.clone(), span)
                }
                (None, Some(native)) => this.call_native(
                    native.name,
                    [vec![receiver.clone()], arguments.clone()].concat(),
                    span,
                ),
                (None, None) => this.call("no_method", vec![receiver.clone(), name.clone()], span),
            };
            if method.searches_map {
                let holds = this.call("holds_method", vec![receiver.clone(), name.clone()], span);
                let stored = this.call("stored_method", vec![receiver.clone(), name], span);
                result = Expr::branch(
                    holds,
                    this.call_value(stored, Some(receiver), arguments, span),
                    result,
                    span,
                );
            }
            Expr::sequence(steps, result, span)
        })
    }
}

fn capture_key(function: &tree::Function, local: LocalId) -> Expr {
    let name = function.local(local).name.as_str();
    Expr::text(if name == "call" { "call_" } else { name }, function.span)
}

fn is_constant(expr: &tree::Expr) -> bool {
    matches!(expr.kind, ExprKind::Constant(_))
}
