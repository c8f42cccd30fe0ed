//! Sends each statement to its lowering, and lowers those that are calls of the library.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::native::Native;
use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::{Expr, ExprKind};

use super::{Lowerer, TERMINAL_COMMAND, compile_error};
use crate::ast::{self, Stmt, StmtKind};
use crate::library::{console, describe, eval, system};

const TERMINAL_COMMANDS: [&str; 3] = ["CLS", "CLEAR", "HOME"];

impl Lowerer<'_> {
    pub(super) fn block(&mut self, body: &[Stmt], span: Span) -> Expr {
        self.nested(span, |lowerer| {
            let items = body.iter().map(|statement| lowerer.statement(statement));
            Expr::statements(items.collect(), span)
        })
    }

    /// A branch or a loop's body. It is always a block, so that its line is its own.
    pub(super) fn body(&mut self, body: &Stmt) -> Expr {
        self.block(body.as_statements(), body.span)
    }

    pub(super) fn statement(&mut self, statement: &Stmt) -> Expr {
        let span = statement.span;
        match &*statement.kind {
            StmtKind::Let(name, value) => self.assign(*name, value, span),
            StmtKind::SetElement(name, indices, value) => {
                self.set_element(*name, indices, value, span)
            }
            StmtKind::SetIndex(container, key, value) => {
                self.set_index(container, key, value, span)
            }
            StmtKind::SetMember(object, name, value) => self.set_member(object, *name, value, span),
            StmtKind::Dim(name, declaration) => self.dim(*name, declaration, span),
            StmtKind::Print {
                operands,
                ends_line,
            } => {
                let print = if *ends_line {
                    &console::PRINTLN
                } else {
                    &console::PRINT
                };
                Expr::native(print, self.printed_in_turn(operands.iter()), span)
            }
            StmtKind::Expr(expr) => self.expression_statement(expr),
            StmtKind::Label(name) => self.label(*name),
            StmtKind::Goto(name) => Expr::new(ExprKind::Goto(self.jump_target(*name)), span),
            StmtKind::Gosub(name) => Expr::new(ExprKind::Gosub(self.jump_target(*name)), span),
            StmtKind::Return(Some(value)) => self.return_value(value, span),
            StmtKind::Return(None) => self.return_from_subroutine(None, span),
            StmtKind::ReturnTo(name) => self.return_from_subroutine(Some(*name), span),
            StmtKind::Break => self.break_loop(span),
            StmtKind::Continue => self.continue_loop(span),
            StmtKind::Raise(value) => self.raise(value.as_ref(), span),
            StmtKind::Exit(None) => {
                Expr::native(&console::EXIT, vec![Expr::constant(0.0, span)], span)
            }
            StmtKind::Exit(Some(status)) => self.apply(&console::EXIT, status, span),
            StmtKind::Exec(text) => self.apply(&eval::EXEC, text, span),
            StmtKind::Describe(value) => {
                let description = self.apply(&describe::DESCRIBE.native, value, span);
                Expr::native(&console::PRINT, vec![description], span)
            }
            StmtKind::Setenv(name, value) => {
                let arguments = vec![Expr::constant(name.text, name.span), self.expression(value)];
                Expr::native(&system::SETENV, arguments, span)
            }
            StmtKind::Shell => {
                let message = "SHELL is not supported: scripts cannot run programs";
                self.errors.reject(compile_error(span, message))
            }
            StmtKind::Block(body) => self.block(body, span),
            StmtKind::If(..) => self.conditional(statement),
            StmtKind::While(condition, body) => self.while_loop(condition, body, span),
            StmtKind::For(counter, body) => self.for_loop(counter, body, span),
            StmtKind::ForEach(name, source, body) => self.for_each(*name, source, body, span),
            StmtKind::Select(subject, cases) => self.select(subject, cases, span),
            StmtKind::With(target, body) => self.with_block(target, body, span),
            StmtKind::Routine(header, body) => self.routine(header, body, span),
            StmtKind::Try(attempt) => self.try_block(attempt, span),
            StmtKind::Type(name, fields) => {
                self.declared.types.define(name.text, fields);
                Expr::statements(Vec::new(), span)
            }
            StmtKind::Invalid => Expr::nil(span),
        }
    }

    pub(super) fn apply(
        &mut self,
        native: &'static Native,
        operand: &ast::Expr,
        span: Span,
    ) -> Expr {
        Expr::native(native, vec![self.expression(operand)], span)
    }

    fn expression_statement(&mut self, expr: &ast::Expr) -> Expr {
        if let Some(call) = self.as_sub_call(expr) {
            return self.sub_call(call, expr.span);
        }
        if let ast::ExprKind::Variable(name) = *expr.kind
            && TERMINAL_COMMANDS
                .iter()
                .any(|it| it.eq_ignore_ascii_case(name))
        {
            let message = format!("`{name}` does nothing: terminal commands are not supported");
            let warning = Diagnostic::warning(expr.span, message).with_code(TERMINAL_COMMAND);
            self.warnings.push(warning.with_help("remove it"));
        }
        self.expression(expr)
    }

    /// Lowers a construct that holds statements, unless it lies too deep.
    fn nested(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let lowered = match self.nesting.open(Span::new(span.start, span.start + 1)) {
            Ok(()) => stack::grow(|| lower(self)),
            Err(error) => self.errors.reject(*error),
        };
        self.nesting.close();
        lowered
    }
}
