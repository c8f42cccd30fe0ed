//! Blocks, declarations, imports and exports.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{Expr, ExprKind, FunctionKind, LocalId, Var};

use super::Lowerer;
use super::scope::{Binding, Usage, undefined_variable};
use crate::ast::{self, Name, StmtKind};
use crate::library::{self, Role};

impl<'s> Lowerer<'_, 's> {
    pub(super) fn block(&mut self, block: &ast::Block<'s>) -> Expr {
        self.scoped(&block.statements, block.span)
    }

    /// A statement that stands without braces: a switch arm, the body of a closure.
    pub(super) fn lone_statement(&mut self, statement: &ast::Stmt<'s>) -> Expr {
        unwrap_block(self.scoped(std::slice::from_ref(statement), statement.span))
    }

    /// The items of a block, whose variables then go out of scope.
    pub(super) fn statements(&mut self, statements: &[ast::Stmt<'s>], span: Span) -> Vec<Expr> {
        let mark = self.scope.scope_mark();
        let mut items = Vec::with_capacity(statements.len());
        for statement in statements {
            self.statement(statement, &mut items);
        }
        // An `eval` may be skipped, so its overlay starts empty with the block.
        let overlays = self.close_scope(mark, span).into_iter();
        let empty_overlays = overlays.map(|it| Expr::declare(it, Expr::nil(span), span));
        items.splice(..0, empty_overlays);
        items
    }

    fn scoped(&mut self, statements: &[ast::Stmt<'s>], span: Span) -> Expr {
        let outer_imports = std::mem::take(&mut self.scope.block_imports);
        self.scope.open_blocks += 1;
        let block = Expr::sequence(self.statements(statements, span), span);
        self.scope.open_blocks -= 1;
        if std::mem::replace(&mut self.scope.block_imports, outer_imports) {
            return self.dropping_imports(block);
        }
        block
    }

    /// Imports are seen by callees too, so they are on a stack, which a block leaves as it was.
    fn dropping_imports(&mut self, body: Expr) -> Expr {
        let span = body.span;
        let mark = self.scope.temporary(span);
        let count = Expr::native(&library::COUNT_IMPORTS, Vec::new(), span);
        let drop = Expr::native(&library::DROP_IMPORTS, vec![Expr::local(mark, span)], span);
        let guarded = Expr::with_cleanup(body, drop, span);
        Expr::sequence(vec![Expr::declare(mark, count, span), guarded], span)
    }

    fn statement(&mut self, statement: &ast::Stmt<'s>, items: &mut Vec<Expr>) {
        let span = statement.span;
        match &statement.kind {
            StmtKind::Expr(expr) => items.push(self.expression(expr)),
            StmtKind::Let(binding) => {
                self.let_statement(binding, span, items);
            }
            StmtKind::Assign(assign) => items.push(self.assignment(assign, span)),
            StmtKind::Try(attempt) => items.push(self.try_block(attempt, span)),
            StmtKind::Function(function) if !self.is_at_top_level() => {
                let message = "a function can only be defined at the top level";
                let error = Diagnostic::error(function.name.span, message)
                    .with_help("move it out, or make it a closure: `let f = |x| ...;`");
                self.errors.push(error);
            }
            StmtKind::Function(_) => {}
            StmtKind::Import(path, alias) => items.push(self.import(path, *alias, span)),
            StmtKind::ExportLet(binding) => {
                let local = self.let_statement(binding, span, items);
                items.extend(self.export(local, binding.name, span));
            }
            StmtKind::Export(name, alias) => {
                let exported = match self.find_variable(*name, Usage::Read, items) {
                    Some(local) => self.export(local, alias.unwrap_or(*name), span),
                    None => {
                        self.check_export(span);
                        Some(undefined_variable(*name))
                    }
                };
                items.push(exported.unwrap_or_else(|| Expr::nil(span)));
            }
        }
    }

    fn let_statement(
        &mut self,
        binding: &ast::Let<'s>,
        span: Span,
        items: &mut Vec<Expr>,
    ) -> LocalId {
        let name = binding.name;
        let value = match &binding.value {
            Some(value) => self.expression(value),
            None => Expr::nil(name.span),
        };
        let local = self.declare(name, binding.is_constant);
        items.push(Expr::declare(local, value, span));
        items.extend(self.note_sharing(local, false, span));
        if !self.is_at_top_level() {
            return local;
        }
        if binding.is_constant
            && let Some(global) = self.global_constant(name.text)
        {
            let target = Expr::variable(Var::Global(global), name.span);
            items.push(Expr::assign(target, Expr::local(local, name.span), span));
        }
        items.extend(self.publish(Binding::new(name, local), span));
        local
    }

    fn import(&mut self, path: &ast::Expr<'s>, alias: Option<Name<'s>>, span: Span) -> Expr {
        let mut arguments = vec![self.expression(path)];
        if let Some(alias) = alias {
            self.check_name(alias, "module");
            arguments.push(Expr::constant(alias.text, alias.span));
            self.scope.block_imports = true;
        }
        Expr::native(&library::IMPORT, arguments, span).at(path.own_position())
    }

    /// Only a module has anyone to export to.
    fn export(&mut self, local: LocalId, name: Name<'s>, span: Span) -> Option<Expr> {
        self.check_export(span);
        if !matches!(self.catalog.role, Role::Module) {
            return None;
        }
        let variable = self.scope_value(&[Binding::new(name, local)], span);
        Some(Expr::native(&library::EXPORT, vec![variable], span))
    }

    fn check_export(&mut self, span: Span) {
        if !self.is_at_top_level() {
            self.errors
                .add(span, "`export` can only be used at the top level");
        }
    }

    pub(super) fn is_at_top_level(&self) -> bool {
        self.scope.function.kind == FunctionKind::TopLevel && self.scope.open_blocks == 0
    }
}

/// A block of one expression is that expression.
pub(super) fn unwrap_block(mut expr: Expr) -> Expr {
    if let ExprKind::Block(block) = &mut expr.kind
        && let [only] = &mut block.items[..]
        && !matches!(only.kind, ExprKind::Declare(..))
    {
        return std::mem::take(only);
    }
    expr
}
