//! The top level, FUNC and SUB.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::syntax::append;
use rethrow_core::tree::{Export, Expr, ExprKind, Function, FunctionKind, Reach, Var};
use rethrow_core::value::Value;

use super::scope::{HANDLES, Scope, captured};
use super::{COMPILE, Declared, Lowerer, NESTED_ROUTINE, Role};
use crate::ast::{self, Name, Stmt, StmtKind};
use crate::library::handles;
use crate::library::intrinsics;
use crate::semantics::classes;

/// What a call needs to know of a routine before its definition is reached.
#[derive(Clone, Copy)]
pub(super) struct Signature {
    pub is_sub: bool,
    pub parameters: usize,
}

impl Declared {
    /// Case is ignored here, though not when the call then reads the variable.
    pub(super) fn routine(&self, name: &str) -> Option<Signature> {
        self.routines.get(&name.to_ascii_uppercase()).copied()
    }
}

impl Lowerer<'_> {
    pub(super) fn declare_routines(&mut self, body: &[Stmt]) {
        for statement in body {
            if let StmtKind::Routine(header, _) = &*statement.kind {
                let signature = Signature {
                    is_sub: header.is_sub,
                    parameters: header.parameters.len(),
                };
                let key = header.name.text.to_ascii_uppercase();
                self.declared.routines.insert(key, signature);
            }
        }
    }

    /// Gives the assignment that a definition is. That of a fixed routine is made later, if at all.
    pub(super) fn routine(&mut self, header: &ast::Signature, body: &[Stmt], span: Span) -> Expr {
        let name = header.name;
        if self.is_in_routine() {
            return self.ignored_routine(header, body, span);
        }
        let Scope {
            function, captured, ..
        } = self.routine_scope(header, body, span);
        if let Some(fixed) = self.survey.fixed(name.text) {
            *self.program.function_mut(fixed.function) = function;
            let export = Export::Function(fixed.function);
            self.program.exports.push((name.text.into(), export));
            return Expr::new(ExprKind::Function(fixed.function), span);
        }
        let function = self.program.add_function(function);
        let value = if captured.is_empty() {
            ExprKind::Function(function)
        } else {
            ExprKind::Closure(function, captured)
        };
        let var = self.global(name);
        self.export(name, var);
        Expr::assign(Expr::variable(var, name.span), Expr::new(value, span), span)
    }

    /// A routine inside another must parse, but is never compiled and mentions nothing.
    fn ignored_routine(&mut self, header: &ast::Signature, body: &[Stmt], span: Span) -> Expr {
        let mut apart = Lowerer::new(self.file, self.role, &[], Declared::default());
        std::mem::swap(&mut apart.nesting, &mut self.nesting);
        apart.routine_scope(header, body, span);
        self.nesting = apart.nesting;
        let is_syntax = |error: &Diagnostic| error.code != Some(COMPILE);
        self.errors
            .extend(apart.errors.into_iter().filter(is_syntax));
        let message = "a routine inside another routine is ignored";
        let warning = Diagnostic::warning(header.name.span, message)
            .with_code(NESTED_ROUTINE)
            .with_help("move it to the top level");
        self.warnings.push(warning);
        Expr::statements(Vec::new(), span)
    }

    fn routine_scope(&mut self, header: &ast::Signature, body: &[Stmt], span: Span) -> Scope {
        let scope = Scope::new(header.name.text, FunctionKind::Named, span, body);
        self.outer = Some(std::mem::replace(&mut self.scope, scope));
        for name in &header.parameters {
            self.scope.add_parameter(*name);
        }
        let mut body = self.block(body, span);
        if self.scope.opens_files && self.role != Role::Class {
            body = self.closing_files(body);
        }
        self.scope.function.body = body;
        self.check_jumps();
        let top_level = self.outer.take().unwrap_or_default();
        std::mem::replace(&mut self.scope, top_level)
    }

    /// Closes the files that a routine opens, however it is left.
    fn closing_files(&mut self, body: Expr) -> Expr {
        let span = body.span;
        let first = Expr::local(self.scope.add_temporary(span), span);
        let table = self.own_handles(span);
        let next = Expr::native(&handles::NEXT_HANDLE, table.iter().cloned().collect(), span);
        let arguments = std::iter::once(first.clone()).chain(table).collect();
        let close = Expr::native(&handles::CLOSE_FROM, arguments, span);
        let attempt = Expr::with_cleanup(body, close, span);
        Expr::statements(vec![Expr::assign(first, next, span), attempt], span)
    }

    fn export(&mut self, name: Name, var: Var) {
        let Var::Global(global) = var else {
            return;
        };
        let variable = self.program.global_mut(global);
        if variable.reach == Reach::Private {
            variable.reach = Reach::Library;
        }
        let export = Export::Global(global);
        self.program.exports.push((name.text.into(), export));
    }

    /// A fixed routine needs its global only if something may read that before it is defined.
    fn without_needless_definitions(&self, body: &[Stmt], items: Vec<Expr>) -> Vec<Expr> {
        let keep = |(statement, item): (&Stmt, Expr)| match &*statement.kind {
            StmtKind::Routine(header, _) if self.survey.fixed(header.name.text).is_some() => {
                let global = Expr::variable(*self.globals.get(header.name.text)?, header.name.span);
                Some(Expr::assign(global, item, statement.span))
            }
            StmtKind::Type(..) => None,
            _ => Some(item),
        };
        body.iter().zip(items).filter_map(keep).collect()
    }

    pub(super) fn top_level(&mut self, body: &[ast::Stmt]) -> Expr {
        let span = self.file.whole();
        let (body, result) = self.split_result(body);
        let mut items = Vec::with_capacity(body.len());
        for (position, statement) in body.iter().enumerate() {
            self.passed = self.survey.passed_at(position);
            items.push(self.statement(statement));
        }
        let mut result = result.map(|result| self.expression(result));
        let mut items = self.without_needless_definitions(body, items);
        if self.role == Role::Class {
            result = Some(self.instance(Span::point(span.end)));
        }
        if let Some(&Var::Local(table)) = self.globals.get(HANDLES) {
            let fresh = Expr::native(&handles::NEW_HANDLES, Vec::new(), span);
            items.insert(0, Expr::assign(Expr::local(table, span), fresh, span));
        }
        match result {
            Some(result) => Expr::sequence(append(items, result), span),
            None => Expr::statements(items, span),
        }
    }

    /// Sets aside the final expression, if it gives the value of the whole text.
    fn split_result<'b, 's>(
        &self,
        body: &'b [ast::Stmt<'s>],
    ) -> (&'b [ast::Stmt<'s>], Option<&'b ast::Expr<'s>>) {
        if let (Role::Entry | Role::Eval, [rest @ .., last]) = (self.role, body)
            && let StmtKind::Expr(result) = &*last.kind
            && self.as_sub_call(result).is_none()
        {
            return (rest, Some(result));
        }
        (body, None)
    }

    /// An instance holds its members as a closure holds its captures.
    fn instance(&mut self, span: Span) -> Expr {
        let mut members = Vec::new();
        for (name, var) in &self.globals {
            if let Var::Local(local) = *var
                && name.as_str() != HANDLES
            {
                members.push((local, name.clone()));
            }
        }
        members.sort();
        let (locals, names): (Vec<_>, Vec<_>) = members.into_iter().unzip();
        let mut holder = Function::new("", FunctionKind::Hidden, span);
        for local in &locals {
            holder.add_capture(captured(self.scope.function.local(*local)));
        }
        let holder = ExprKind::Closure(self.program.add_function(holder), locals);
        let members = Value::object(classes::Members::new(names));
        let arguments = vec![Expr::constant(members, span), Expr::new(holder, span)];
        Expr::native(&intrinsics::INSTANCE, arguments, span)
    }
}
