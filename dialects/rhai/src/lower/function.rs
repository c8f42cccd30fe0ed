//! The top level, functions and closures.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::syntax::{MAX_NESTING, too_deep};
use rethrow_core::tree::{
    Expr, ExprKind, Function, FunctionId, FunctionKind, GlobalId, Reach, Receiver, Variable,
};

use super::Lowerer;
use super::scope::Scope;
use crate::ast::{self, Name, StmtKind};
use crate::library::{self, Definition, Role};

impl<'s> Lowerer<'_, 's> {
    pub(super) fn script(&mut self, script: &ast::Block<'s>) {
        let mut functions = Vec::new();
        for statement in &script.statements {
            match &statement.kind {
                StmtKind::Function(function) => {
                    functions.push((function, statement.span, self.hoist(function)));
                }
                StmtKind::Let(it) | StmtKind::ExportLet(it) if it.is_constant => {
                    self.add_global_constant(it.name);
                }
                _ => {}
            }
        }
        for (function, span, definition) in functions {
            self.define(definition.function, function, span, false);
            if let Some(variant) = definition.in_caller_scope {
                self.define(variant, function, span, true);
            }
        }
        self.top_level(script);
    }

    pub(super) fn closure(
        &mut self,
        parameters: &[Name<'s>],
        statement: &ast::Stmt<'s>,
        span: Span,
    ) -> Expr {
        if self.catalog.role.is_evaluated() {
            self.errors
                .add(span, "a closure cannot be made in evaluated text");
        }
        if self.enclosing.len() >= MAX_NESTING {
            // A closure needs no brackets, so the lexer cannot count it.
            return self.errors.reject(too_deep(span));
        }
        let inner = Scope::new("", FunctionKind::Anonymous, span);
        self.enclosing
            .push(std::mem::replace(&mut self.scope, inner));
        self.parameters(parameters);
        self.scope.function.body = self.lone_statement(statement);
        self.close_scope(0, span);
        let outer = self.enclosing.pop().expect("it was pushed above");
        let closure = std::mem::replace(&mut self.scope, outer);
        let id = self.program.add_function(closure.function);
        let kind = if closure.captured_from.is_empty() {
            ExprKind::Function(id)
        } else {
            ExprKind::Closure(id, closure.captured_from)
        };
        Expr::after(closure.prelude, Expr::new(kind, span))
    }

    /// Where `global::NAME` finds a top-level constant, if anything might ask for it.
    pub(super) fn global_constant(&self, name: &str) -> Option<GlobalId> {
        self.catalog.constants.get(name).copied()
    }

    fn add_global_constant(&mut self, name: Name) {
        let is_open = self.meets_other_code();
        let is_wanted = is_open || self.survey.global_constants.contains(name.text);
        let is_new = self.global_constant(name.text).is_none();
        if is_wanted && is_new && !self.catalog.role.is_evaluated() {
            let reach = if is_open {
                Reach::Library
            } else {
                Reach::Private
            };
            let variable = Variable {
                reach,
                ..Variable::new(name.text, name.span)
            };
            let global = self.program.add_global(variable);
            self.catalog.constants.insert(name.text.into(), global);
        }
    }

    fn hoist(&mut self, function: &ast::Function<'s>) -> Definition {
        let name = function.name;
        self.check_name(name, "function");
        if self.catalog.role.is_evaluated() {
            self.errors
                .add(name.span, "a function cannot be defined in evaluated text");
        }
        let called_in_scope = &self.survey.called_in_scope;
        let needs_variant = self.survey.evaluates
            || matches!(self.catalog.role, Role::Entry)
            || called_in_scope.contains(name.text)
            || called_in_scope.contains("call");
        let mut reserve = || self.program.add_function(Function::default());
        let definition = Definition {
            function: reserve(),
            in_caller_scope: needs_variant.then(reserve),
            arity: function.parameters.len(),
            receiver: function.receiver.as_deref().map(|written| match written {
                "int" => "i64".into(),
                "float" => "f64".into(),
                other => other.into(),
            }),
            is_private: function.is_private,
            name_span: name.span,
        };
        if let Some(earlier) = self.catalog.define(name.text, definition.clone()) {
            let message = format!("the function `{}` is defined twice", name.text);
            let error = Diagnostic::error(name.span, message)
                .with_related(earlier, "first defined here")
                .with_help("functions of one name must differ in their number of parameters");
            self.errors.push(error);
        }
        definition
    }

    /// The variant for `f!()` takes its caller's scope as a first argument.
    fn define(
        &mut self,
        id: FunctionId,
        function: &ast::Function<'s>,
        span: Span,
        takes_scope: bool,
    ) {
        let inner = Scope::new(function.name.text, FunctionKind::Named, span);
        let top_level = std::mem::replace(&mut self.scope, inner);
        if takes_scope {
            self.scope_parameter(span);
        }
        self.parameters(&function.parameters);
        self.scope.function.body = self.block(&function.body);
        self.close_scope(0, span);
        *self.program.function_mut(id) = std::mem::replace(&mut self.scope, top_level).function;
    }

    fn top_level(&mut self, script: &ast::Block<'s>) {
        let span = script.span;
        let mut items = Vec::new();
        match self.catalog.role {
            Role::Entry => {
                let earlier = Expr::native(&library::ENTER_SESSION, Vec::new(), span);
                items.push(Expr::declare(self.scope.add_overlay(span), earlier, span));
            }
            Role::Evaluated(_) => {
                let local = self.scope.temporary(span);
                self.scope.function.receiver = Some(Receiver {
                    local,
                    fallback: None,
                });
                self.scope_parameter(span);
            }
            _ => {}
        }
        items.extend(self.statements(&script.statements, span));
        self.scope.function.body = Expr::sequence(items, span);
        let main = std::mem::take(&mut self.scope.function);
        self.program.main = self.program.add_function(main);
    }

    fn scope_parameter(&mut self, span: Span) {
        let overlay = self.scope.add_overlay(span);
        self.scope.function.add_parameter(overlay, span);
    }

    fn parameters(&mut self, names: &[Name<'s>]) {
        for name in names {
            if self.scope.own_variable(name.text).is_some() {
                let message = format!("the parameter `{}` is repeated", name.text);
                self.errors.add(name.span, message);
            }
            let local = self.declare(*name, false);
            self.scope.function.add_parameter(local, name.span);
        }
    }
}
