//! The main code, SUB and FUNCTION.

use std::mem;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{Export, Expr, Function, FunctionId, FunctionKind, Parameter, Var};

use super::symbols::{Basis, Signature, SymbolId};
use super::types::Ty;
use super::{Lowerer, embedding};
use crate::ast::{self, StmtKind};
use crate::library::math;

/// The main code is the first function, and the procedures follow it in their order.
pub(super) fn function_id(procedure: usize) -> FunctionId {
    FunctionId(procedure as u32 + 1)
}

impl<'a> Lowerer<'a> {
    /// The first symbols are `inherited` from earlier entries.
    pub(super) fn main(&mut self, code: &'a ast::Block, inherited: usize, span: Span) {
        self.find_jumps(code);
        let mut items = self.widen_inherited(inherited, span);
        for statement in code {
            if !matches!(statement.kind, StmtKind::Procedure(_)) {
                items.extend(self.statement(statement));
            }
        }
        let body = match code.last().map(|statement| &statement.kind) {
            Some(StmtKind::Show(_)) => Expr::sequence(items, span),
            _ => Expr::statements(items, span),
        };
        self.program.main = self.program.add_function(Function {
            name: "main".into(),
            signature: Some("@main".into()),
            kind: FunctionKind::TopLevel,
            span,
            body,
            ..mem::take(&mut self.scope).function
        });
    }

    pub(super) fn procedure(&mut self, signature: &'a Signature<'a>) {
        let (procedure, span) = (signature.procedure, signature.span);
        let name = &procedure.header.name;
        self.scope.signature = Some(signature);
        if let Some(result) = signature.result {
            self.check_result_is_given(result, name);
        }
        let parameters = signature.parameters.iter();
        let parameters = parameters.map(|id| self.parameter(*id)).collect();
        self.find_jumps(&procedure.body);
        let mut items = self.statements(&procedure.body);
        let last = procedure.body.last().map(|statement| &statement.kind);
        let can_run_off =
            !matches!(last, Some(StmtKind::Return(_))) || self.scope.jumps.has_handler;
        if signature.result.is_some() && can_run_off {
            items.push(self.leave(Span::point(span.end)));
        }
        let result = signature.result.map(|id| self.types[id].typing());
        self.program.add_function(Function {
            name: self.spelling(name).into(),
            signature: Some(format!("@{}", name.key).into()),
            span,
            parameters,
            result: result.unwrap_or_default(),
            body: Expr::statements(items, span),
            ..mem::take(&mut self.scope).function
        });
    }

    /// An embedder may name a procedure with or without its suffix.
    pub(super) fn export(&mut self, procedure: usize) {
        let name = &self.names.procedures[procedure].procedure.header.name;
        let spelling = self.spelling(name);
        let gateway = embedding::add_gateway(&mut self.program, function_id(procedure));
        let exports = &mut self.program.exports;
        exports.push((spelling.into(), Export::Function(gateway)));
        if name.stem() != &*name.key {
            let stem = &spelling[..name.stem().len()];
            exports.push((stem.into(), Export::Function(gateway)));
        }
    }

    /// Converts the INTEGERs of earlier entries that this one widens.
    fn widen_inherited(&mut self, inherited: usize, span: Span) -> Vec<Expr> {
        let mut steps = Vec::new();
        for id in 0..inherited {
            if self.names.symbols[id].basis == Basis::Widens && self.types[id] == Ty::Double {
                let variable = self.variable(id, span);
                let widened = Expr::native(&math::CDBL, vec![variable.clone()], span);
                steps.push(Expr::assign(variable, widened, span));
            }
        }
        steps
    }

    fn check_result_is_given(&mut self, result: SymbolId, name: &ast::Name) {
        if self.names.values[result].is_empty() && !self.names.symbols[result].is_defined {
            let message = format!("`{}` never gives a result", self.spelling(name));
            let error = Diagnostic::error(name.span, message)
                .with_help("use `RETURN` with a value, assign to its name, or make it a SUB");
            self.errors.push(error);
        }
    }

    fn parameter(&mut self, id: SymbolId) -> Parameter {
        let variable = self.describe(id);
        let span = variable.span;
        let local = self.scope.function.add_local(variable);
        self.variables[id] = Some(Var::Local(local));
        Parameter::plain(local, span)
    }
}
