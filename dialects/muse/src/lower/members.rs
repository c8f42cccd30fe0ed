//! Reads, assigns and declares names.
//!
//! A module name is a plain global wherever the survey proves that to be the same. What it cannot
//! prove is left to the module itself, through the natives of [`modules`].

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::native::Native;
use rethrow_core::source::Span;
use rethrow_core::tree::{Assign, Expr, ExprKind, FunctionId, GlobalId, Var, Variable};

use super::scope::Binding;
use super::survey::Member;
use super::{Audience, Lowerer, Use};
use crate::ast::{Attributes, Name};
use crate::library::{ROOT, builtins, modules};

/// Whether a declaration is sure to have run when the code after it does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    /// It is directly in a block or a module's body.
    Item,
    Operand,
}

impl Lowerer<'_> {
    pub(super) fn read(&mut self, name: &str, span: Span) -> Expr {
        if let Some(id) = self.known_function(name) {
            return Expr::new(ExprKind::Function(id), span);
        }
        if let Some(Binding::Local { local, .. }) = self.scope.binding(name) {
            return Expr::local(local, span);
        }
        let is_root = self.scope.module == ROOT;
        let is_provided = name == "super" || is_root && self.is_builtin(name);
        let is_declared = self.declared_member(name).is_some();
        if self.modules[self.scope.module].is_repeated || is_provided && !is_declared {
            return self.ask_module(&modules::READ, name, Vec::new(), span);
        }
        Expr::variable(Var::Global(self.global(name, span)), span)
    }

    pub(super) fn assign_name(&mut self, name: Name, value: Expr, usage: Use, span: Span) -> Expr {
        let variable = match self.scope.binding(name.text) {
            Some(Binding::Local {
                local,
                is_mutable: true,
            }) => Var::Local(local),
            Some(Binding::Local { local, .. }) => {
                return self.reject_assignment(name, self.scope.function.local(local).span);
            }
            Some(Binding::Function(id)) => {
                return self.reject_assignment(name, self.program.function(id).span);
            }
            Some(Binding::Member) | None => match self.declared_member(name.text) {
                Some(Member {
                    attributes: Some(it),
                    ..
                }) if it.is_mutable => Var::Global(self.global(name.text, name.span)),
                _ => return self.ask_module(&modules::ASSIGN, name.text, vec![value], span),
            },
        };
        let yields = usage == Use::Value;
        let assign = Assign {
            yields,
            ..Assign::new(Expr::variable(variable, name.span), value)
        };
        Expr::new(assign, span)
    }

    /// The step that gives a new name its value.
    pub(super) fn declare(
        &mut self,
        name: Name,
        attributes: Attributes,
        value: Expr,
        position: Position,
        span: Span,
    ) -> Expr {
        if self.makes_member(attributes) {
            return self.declare_member(name, attributes, value, span);
        }
        let (local, step) = match position {
            Position::Item => {
                let local = self.scope.local(name.text, name.span);
                (local, Expr::declare(local, value, span))
            }
            Position::Operand => {
                let local = self.scope.lasting_local(name.text, name.span);
                let target = Expr::local(local, name.span);
                (local, Expr::assign(target, value, span))
            }
        };
        let is_mutable = attributes.is_mutable;
        self.bind(name.text, Binding::Local { local, is_mutable });
        step
    }

    /// Whether a declaration here makes a module name, not a local.
    pub(super) fn makes_member(&self, attributes: Attributes) -> bool {
        attributes.is_public || self.scope.is_at_module_level()
    }

    /// The function that a name is sure to mean.
    pub(super) fn known_function(&self, name: &str) -> Option<FunctionId> {
        match self.scope.binding(name) {
            Some(Binding::Function(id)) => Some(id),
            Some(Binding::Local { .. }) => None,
            Some(Binding::Member) | None => {
                Some(self.reserved[&self.declared_member(name)?.function?])
            }
        }
    }

    /// Whether a name of the root module is sure to mean what the library or the host provides.
    pub(super) fn keeps_builtin(&self, name: &str) -> bool {
        let may_be_replaced =
            self.audience == Audience::LaterEntries || self.modules[ROOT].survey.declares(name);
        self.is_builtin(name) && !may_be_replaced
    }

    pub(super) fn member(&self, name: &str) -> Option<&Member> {
        self.modules[self.scope.module].survey.members.get(name)
    }

    /// The variable of a name of the current module.
    pub(super) fn global(&mut self, name: &str, span: Span) -> GlobalId {
        let key = self.intern(name);
        let members = &mut self.modules[self.scope.module].survey.members;
        let member = members.entry(key).or_insert_with(|| Member {
            span,
            ..Member::default()
        });
        let add = || self.program.add_global(Variable::new(name, member.span));
        *member.global.get_or_insert_with(add)
    }

    pub(super) fn declare_member(
        &mut self,
        name: Name,
        attributes: Attributes,
        value: Expr,
        span: Span,
    ) -> Expr {
        if self.scope.binding(name.text).is_some() {
            self.bind(name.text, Binding::Member);
        }
        if !self.modules[self.scope.module].is_repeated {
            let global = Var::Global(self.global(name.text, name.span));
            if self
                .member(name.text)
                .is_some_and(|member| member.attributes.is_some())
            {
                return Expr::assign(Expr::variable(global, name.span), value, span);
            }
        }
        let flags =
            [attributes.is_public, attributes.is_mutable].map(|flag| Expr::constant(flag, span));
        let arguments = [value].into_iter().chain(flags).collect();
        self.ask_module(&modules::DECLARE, name.text, arguments, span)
    }

    /// The member of this name, if it is sure to be declared whenever the current code runs.
    fn declared_member(&self, name: &str) -> Option<&Member> {
        let module = &self.modules[self.scope.module];
        let first_possible = if self.scope.is_module_body() {
            module.item
        } else {
            module.first_caller
        };
        self.member(name)
            .filter(|member| member.declared_by.is_some_and(|item| item < first_possible))
    }

    fn is_builtin(&self, name: &str) -> bool {
        builtins::is_root_name(name) || self.host_functions.iter().any(|it| it == name)
    }

    fn ask_module(
        &mut self,
        native: &'static Native,
        name: &str,
        mut rest: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let mut arguments = vec![
            self.module_value(span),
            Expr::constant(self.symbol(name), span),
        ];
        arguments.append(&mut rest);
        Expr::native(native, arguments, span)
    }

    fn reject_assignment(&mut self, name: Name, declaration: Span) -> Expr {
        let error = Diagnostic::error(name.span, format!("`{}` cannot be assigned", name.text))
            .with_related(declaration, "it is declared here")
            .with_help("only a name that is declared with `var` can change");
        self.errors.reject(error)
    }
}
