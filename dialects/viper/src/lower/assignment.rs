//! The statements that store: assignment, `SWAP`, `DIM`, `REDIM` and `CONST`.

use std::mem;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{Callee, Expr, ExprKind};
use rethrow_core::value::Value;

use super::Lowerer;
use super::expression::Typed;
use super::statement::one_of;
use super::symbols::{Shape, SymbolId};
use super::types::Ty;
use crate::ast::{self, Declaration, Name, Place};
use crate::library::arrays;

impl Lowerer<'_> {
    pub(super) fn assignment(&mut self, target: &Place, value: &ast::Expr, span: Span) -> Expr {
        if let Some(id) = self.names.symbol_of(&target.name)
            && target.arguments.is_none()
            && self.names.is_array(id)
        {
            return self.share_array(id, target, value, span);
        }
        let target = self.target(target);
        Expr::assign(target.expr, self.value_as(value, target.ty), span)
    }

    pub(super) fn target(&mut self, target: &Place) -> Typed {
        let name = self.spelling(&target.name);
        let Some(id) = self.names.symbol_of(&target.name) else {
            let message = format!("there is no array named `{name}`");
            let error = Diagnostic::error(target.name.span, message);
            return self.reject_value(
                self.suggest(error.with_label("declare it with `DIM`"), &target.name),
            );
        };
        if self.scope.counters.contains(&id) {
            let message =
                format!("`{name}` counts an open `FOR` loop, so it cannot be changed here");
            let error =
                Diagnostic::error(target.span, message).with_help("`EXIT FOR` leaves a loop early");
            self.errors.push(error);
        }
        self.check_not_constant(id, &target.name);
        self.place(target)
    }

    pub(super) fn check_not_constant(&mut self, id: SymbolId, name: &Name) {
        let symbol = &self.names.symbols[id];
        if symbol.is_constant {
            let spelling = self.spelling(name);
            let message = format!("`{spelling}` is a constant, so it cannot be changed");
            let error = Diagnostic::error(name.span, message)
                .with_related(symbol.name.span, "declared here");
            self.errors.push(error);
        }
    }

    fn share_array(&mut self, id: SymbolId, target: &Place, value: &ast::Expr, span: Span) -> Expr {
        let shape = |id: SymbolId| self.names.symbols[id].shape;
        if let (Shape::Array(Some(wanted)), Some(Shape::Array(Some(found)))) =
            (shape(id), self.whole_array(value).map(shape))
            && wanted != found
        {
            let message = "these arrays differ in their number of dimensions";
            return self.errors.reject(Diagnostic::error(span, message));
        }
        let array = self.array(value, self.types[id]);
        Expr::assign(self.variable(id, target.span), array, span)
    }

    /// Both values are read and converted before either is stored.
    pub(super) fn swap(&mut self, first: &Place, second: &Place, span: Span) -> Expr {
        let mut steps = Vec::new();
        let first = self.pinned_target(first, &mut steps);
        let second = self.pinned_target(second, &mut steps);
        let for_second = self.convert(Typed::new(first.expr.clone(), first.ty), second.ty);
        let for_first = self.convert(Typed::new(second.expr.clone(), second.ty), first.ty);
        let saved = self.save(Typed::new(for_second, second.ty), &mut steps);
        steps.push(Expr::assign(first.expr, for_first, span));
        steps.push(Expr::assign(second.expr, saved, span));
        Expr::statements(steps, span)
    }

    /// A target that can be used twice, because its subscripts have been evaluated.
    fn pinned_target(&mut self, place: &Place, steps: &mut Vec<Expr>) -> Typed {
        let mut target = self.target(place);
        if let ExprKind::Element(_, subscripts) = &mut target.expr.kind {
            for subscript in subscripts {
                if !subscript.is_constant() {
                    *subscript = self.save(Typed::new(mem::take(subscript), Ty::Integer), steps);
                }
            }
        }
        target
    }

    /// `None` if there is nothing to do while running.
    pub(super) fn declarations(
        &mut self,
        declarations: &[Declaration],
        span: Span,
    ) -> Option<Expr> {
        let steps: Vec<Expr> = declarations
            .iter()
            .filter_map(|it| self.declaration(it))
            .collect();
        (!steps.is_empty()).then(|| one_of(steps, span))
    }

    fn declaration(&mut self, declaration: &Declaration) -> Option<Expr> {
        let Declaration {
            name,
            bounds,
            value,
            ..
        } = declaration;
        let id = self.names.symbol_of(name)?;
        let span = name.span.to(value.as_ref().or(bounds.last())?.span);
        let value = match value {
            Some(value) => self.value_as(value, self.types[id]),
            None => {
                self.check_dimensions(bounds);
                let mut arguments = vec![Expr::constant(self.types[id].zero(), span)];
                arguments.extend(bounds.iter().map(|bound| self.bound(bound)));
                Expr::native(&arrays::DIM, arguments, span)
            }
        };
        Some(Expr::assign(self.variable(id, name.span), value, span))
    }

    pub(super) fn redim(&mut self, name: &Name, bound: &ast::Expr, span: Span) -> Expr {
        let has_one_dimension =
            |id: &SymbolId| matches!(self.names.symbols[*id].shape, Shape::Array(None | Some(1)));
        let Some(id) = self.names.symbol_of(name).filter(has_one_dimension) else {
            let message = format!("`{}` is not an array of one dimension", self.spelling(name));
            let error =
                Diagnostic::error(name.span, message).with_help("declare it with `DIM` first");
            return self.errors.reject(error);
        };
        let (mut bound, mut steps) = (self.bound(bound), Vec::new());
        // The old array is emptied, so no procedure may run between reading it and replacing it.
        if calls_procedure(&bound) {
            bound = self.save(Typed::new(bound, Ty::Integer), &mut steps);
        }
        let array = self.variable(id, name.span);
        let zero = Expr::constant(self.types[id].zero(), span);
        let resized = Expr::native(&arrays::REDIM, vec![array.clone(), zero, bound], span);
        steps.push(Expr::assign(array, resized, span));
        one_of(steps, span)
    }

    fn bound(&mut self, bound: &ast::Expr) -> Expr {
        let bound = self.value_as(bound, Ty::Integer);
        if matches!(bound.kind, ExprKind::Constant(Value::Int(..0))) {
            let message = "the last subscript of an array cannot be negative";
            return self.errors.reject(Diagnostic::error(bound.span, message));
        }
        bound
    }
}

fn calls_procedure(expr: &Expr) -> bool {
    let mut calls = false;
    expr.walk(&mut |part| {
        calls |=
            matches!(&part.kind, ExprKind::Call(call) if !matches!(call.callee, Callee::Native(_)));
    });
    calls
}
