//! Blocks, and the choice of how to lower each statement.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::stack;
use rethrow_core::tree::Expr;

use super::types::Ty;
use super::{Lowerer, embedding};
use crate::ast::{Block, Stmt, StmtKind};
use crate::library::{math, traps};

impl Lowerer<'_> {
    /// `around` is the statement that holds the block.
    pub(super) fn block(&mut self, block: &Block, around: Span) -> Expr {
        let ends = block.first().zip(block.last());
        let span = ends.map_or(around, |(first, last)| first.span.to(last.span));
        Expr::statements(stack::grow(|| self.statements(block)), span)
    }

    pub(super) fn statements(&mut self, block: &Block) -> Vec<Expr> {
        block
            .iter()
            .filter_map(|statement| self.statement(statement))
            .collect()
    }

    /// `None` if there is nothing to do while running.
    pub(super) fn statement(&mut self, statement: &Stmt) -> Option<Expr> {
        let span = statement.span;
        if let StmtKind::Label(label) = &statement.kind {
            return self.label(label);
        }
        let position = self.positions.next(span);
        self.scope.temporaries_in_use = 0;
        let body = match &statement.kind {
            StmtKind::Assign(target, value) => self.assignment(target, value, span),
            StmtKind::Swap(first, second) => self.swap(first, second, span),
            StmtKind::Dim(declarations) => self.declarations(declarations, span)?,
            StmtKind::Const(declaration) => {
                self.declarations(std::slice::from_ref(declaration), span)?
            }
            StmtKind::Redim(name, bound) => self.redim(name, bound, span),
            StmtKind::If(branches, otherwise) => {
                self.conditional(branches, otherwise.as_ref(), &position, span)
            }
            StmtKind::While(condition, body) => self.while_loop(condition, body, &position, span),
            StmtKind::Do(before, body, after) => {
                self.do_loop(before.as_ref(), body, after.as_ref(), &position, span)
            }
            StmtKind::For(counted) => self.for_loop(counted, span),
            StmtKind::Select(select) => self.select(select, span),
            StmtKind::Exit(exit) => self.exit(*exit, span),
            StmtKind::Goto(label) => self.goto(label, span),
            StmtKind::Gosub(label) => self.gosub(label, span),
            StmtKind::Return(None) => self.bare_return(span),
            StmtKind::Return(Some(value)) => self.return_value(value, span),
            StmtKind::End => Expr::native(&traps::END, Vec::new(), span),
            StmtKind::Call(call) => self.call_statement(call),
            StmtKind::OnError(label) => self.on_error(label, span),
            StmtKind::Resume(resume) => self.resume(resume, span),
            StmtKind::Error(code) => {
                Expr::native(&traps::ERROR, vec![self.value_as(code, Ty::Integer)], span)
            }
            StmtKind::Randomize(seed) => Expr::native(
                &math::RANDOMIZE,
                vec![self.value_as(seed, Ty::Integer)],
                span,
            ),
            StmtKind::Io(io) => self.io(io, span),
            StmtKind::Show(value) => embedding::outward(self.value_or_array(value)),
            StmtKind::Procedure(procedure) => {
                let message = "a procedure cannot be defined inside a block";
                self.errors
                    .reject(Diagnostic::error(procedure.header.name.span, message))
            }
            StmtKind::Static(_) if self.scope.signature.is_none() => self.errors.reject(
                Diagnostic::error(span, "`STATIC` belongs in a procedure")
                    .with_help("use `DIM` here"),
            ),
            StmtKind::Static(_) | StmtKind::Shared(_) | StmtKind::Label(_) | StmtKind::Invalid => {
                return None;
            }
        };
        Some(position.statement(body))
    }
}

/// The steps of a statement as one expression.
pub(super) fn one_of(steps: Vec<Expr>, span: Span) -> Expr {
    match <[Expr; 1]>::try_from(steps) {
        Ok([step]) => step,
        Err(steps) => Expr::statements(steps, span),
    }
}
