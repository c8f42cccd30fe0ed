//! FUNC and SUB.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{Export, Expr, ExprKind, FunctionKind, Parameter, Reach, Try, Var};

use super::scope::Scope;
use super::{COMPILE, Declared, Lowerer, NESTED_ROUTINE, Role};
use crate::ast::{self, Name, Stmt, StmtKind};
use crate::library::handles;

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
                self.declared
                    .routines
                    .insert(header.name.text.to_ascii_uppercase(), signature);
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
            self.program.functions[fixed.function.0 as usize] = function;
            self.program
                .exports
                .push((name.text.into(), Export::Function(fixed.function)));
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
        for error in apart
            .errors
            .into_iter()
            .filter(|it| it.code != Some(COMPILE))
        {
            self.report(error);
        }
        let warning = Diagnostic::warning(
            header.name.span,
            "a routine inside another routine is ignored",
        )
        .with_code(NESTED_ROUTINE);
        self.warnings
            .push(warning.with_help("move it to the top level"));
        Expr::statements(Vec::new(), span)
    }

    fn routine_scope(&mut self, header: &ast::Signature, body: &[Stmt], span: Span) -> Scope {
        let scope = Scope::new(header.name.text, FunctionKind::Named, span, body);
        self.outer = Some(std::mem::replace(&mut self.scope, scope));
        for name in &header.parameters {
            let local = self.scope.add_parameter(*name);
            self.scope
                .function
                .parameters
                .push(Parameter::plain(local, name.span));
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
        let finally = Some(Expr::native(&handles::CLOSE_FROM, arguments, span));
        let attempt = Try {
            body,
            arms: Vec::new(),
            finally,
            arms_yield: false,
        };
        let attempt = Expr::new(ExprKind::Try(attempt.into()), span);
        Expr::statements(vec![Expr::assign(first, next, span), attempt], span)
    }

    fn export(&mut self, name: Name, var: Var) {
        let Var::Global(global) = var else {
            return;
        };
        let variable = &mut self.program.globals[global.0 as usize];
        if variable.reach == Reach::Private {
            variable.reach = Reach::Library;
        }
        self.program
            .exports
            .push((name.text.into(), Export::Global(global)));
    }

    /// A fixed routine needs its global only if something may read that before it is defined.
    pub(super) fn without_needless_definitions(
        &self,
        body: &[Stmt],
        items: Vec<Expr>,
    ) -> Vec<Expr> {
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
}
