//! The second pass: gives a type to each variable that the script leaves without one.

use rethrow_core::stack;
use rethrow_core::tree::BinaryOp;

use super::builtins::Returns;
use super::symbols::{Basis, Meaning, Names, SymbolId};
use super::types::Ty;
use crate::ast::{Binary, Expr, ExprKind, Place, Unary};

struct Inference<'n> {
    names: &'n Names<'n>,
    types: Vec<Option<Ty>>,
}

/// The type of each symbol, or of its elements.
pub(super) fn infer(names: &Names) -> Vec<Ty> {
    let ids = 0..names.symbols.len();
    let types = vec![None; ids.len()];
    let mut inference = Inference { names, types };
    let mut types: Vec<Ty> = ids.map(|id| inference.symbol(id)).collect();
    inference.widen(&mut types);
    types
}

impl Inference<'_> {
    /// The type that a symbol begins with.
    fn symbol(&mut self, id: SymbolId) -> Ty {
        if let Some(ty) = self.types[id] {
            return ty;
        }
        // A value that depends on the symbol itself reads it as zero.
        self.types[id] = Some(Ty::Integer);
        let mut values = self.names.values[id].iter();
        let ty = match self.names.symbols[id].basis {
            Basis::Fixed(ty) => ty,
            Basis::FirstValue => values
                .next()
                .map_or(Ty::Integer, |value| self.expression(value)),
            Basis::Results if values.any(|value| self.expression(value) == Ty::String) => {
                Ty::String
            }
            Basis::Results | Basis::Widens | Basis::Open => Ty::Integer,
        };
        self.types[id] = Some(ty);
        ty
    }

    fn expression(&mut self, expression: &Expr) -> Ty {
        stack::grow(|| match &expression.kind {
            ExprKind::Integer(_) => Ty::Integer,
            ExprKind::Double(_) => Ty::Double,
            ExprKind::String(_) => Ty::String,
            ExprKind::Place(place) => self.place(place),
            ExprKind::Unary(_, operand) => self.expression(operand),
            ExprKind::Binary(Binary::Arithmetic(operator), left, right) => {
                let (left, right) = (self.expression(left), self.expression(right));
                left.arithmetic(*operator, right).unwrap_or(Ty::Any)
            }
            ExprKind::Boolean(_) | ExprKind::Binary(..) => Ty::Boolean,
            ExprKind::Channel(_) | ExprKind::Invalid => Ty::Any,
        })
    }

    fn place(&mut self, place: &Place) -> Ty {
        match self.names.meaning(&place.name) {
            Meaning::Symbol(id) => self.symbol(id),
            Meaning::Procedure(index) => self.names.procedures[index]
                .result
                .map_or(Ty::Any, |id| self.symbol(id)),
            Meaning::Builtin(builtin) => match builtin.returns {
                Returns::Always(ty) => ty,
                Returns::AsArgument => {
                    first_argument(place).map_or(Ty::Any, |it| self.expression(it))
                }
            },
            Meaning::Host(_) => Ty::of_suffix(&place.name).unwrap_or(Ty::Any),
            Meaning::Unknown => Ty::of_suffix(&place.name).unwrap_or(Ty::Integer),
        }
    }

    /// Turns into DOUBLE each INTEGER that is given the DOUBLE result of `+ - * /`, and then those
    /// that are computed from it. Each value is looked at once, however long the chain.
    fn widen(&mut self, types: &mut [Ty]) {
        let names = self.names;
        let mut followers = vec![Vec::new(); types.len()];
        let mut widened = Vec::new();
        for (id, symbol) in names.symbols.iter().enumerate() {
            if types[id] != Ty::Integer
                || !matches!(symbol.basis, Basis::Widens | Basis::FirstValue)
            {
                continue;
            }
            for (place, value) in names.values[id].iter().enumerate() {
                let decides_type = place == 0 && symbol.basis == Basis::FirstValue;
                if !decides_type && !is_widening(value) {
                    continue;
                }
                match self.expression(value) {
                    Ty::Double => widened.push(id),
                    Ty::Integer => self.carriers(value, &mut |carrier| followers[carrier].push(id)),
                    _ => {}
                }
            }
        }
        while let Some(id) = widened.pop() {
            types[id] = Ty::Double;
            widened.append(&mut followers[id]);
        }
    }

    /// Visits the variables that would make an INTEGER expression a DOUBLE by being one.
    fn carriers(&self, expression: &Expr, visit: &mut dyn FnMut(SymbolId)) {
        stack::grow(|| match &expression.kind {
            ExprKind::Unary(Unary::Plus | Unary::Minus, operand) => self.carriers(operand, visit),
            ExprKind::Binary(_, left, right) if is_widening(expression) => {
                self.carriers(left, visit);
                self.carriers(right, visit);
            }
            ExprKind::Place(place) => {
                match (self.names.meaning(&place.name), first_argument(place)) {
                    (Meaning::Symbol(id), None) => visit(id),
                    (Meaning::Builtin(builtin), Some(argument))
                        if builtin.returns == Returns::AsArgument =>
                    {
                        self.carriers(argument, visit);
                    }
                    _ => {}
                }
            }
            _ => {}
        });
    }
}

fn first_argument(place: &Place) -> Option<&Expr> {
    place.arguments.as_ref()?.first()
}

fn is_widening(value: &Expr) -> bool {
    use BinaryOp::{Add, Divide, Multiply, Subtract};
    matches!(
        value.kind,
        ExprKind::Binary(Binary::Arithmetic(Add | Subtract | Multiply | Divide), ..)
    )
}
