//! Arithmetic and conversions.

use super::expr::Want;
use super::function::Compiler;
use crate::bytecode::{Instruction, Left, Operands, Reg};
use crate::stack;
use crate::tree::{BinaryOp, Expr, ExprKind, Type, UnaryOp};
use crate::value::Value;

/// The right operand of an operator or a branch.
#[derive(Clone, Copy)]
pub(super) enum Right {
    Register(Reg),
    Int(i32),
    Float(f32),
}

/// A literal, or a negated one whose value is the same in every dialect.
pub(super) fn literal(expr: &Expr) -> Option<Value> {
    match &expr.kind {
        ExprKind::Constant(value) => Some(value.clone()),
        ExprKind::Unary(UnaryOp::Negate, operand) => match operand.kind {
            ExprKind::Constant(Value::Float(number)) => Some(Value::Float(-number)),
            ExprKind::Constant(Value::Int(number @ 1..=0x7fff_ffff)) => Some(Value::Int(-number)),
            _ => None,
        },
        _ => None,
    }
}

/// A literal that fits inside an instruction.
pub(super) fn immediate(expr: &Expr) -> Option<Right> {
    match literal(expr)? {
        Value::Int(number) => i32::try_from(number).ok().map(Right::Int),
        Value::Float(number) => {
            (f64::from(number as f32) == number).then_some(Right::Float(number as f32))
        }
        _ => None,
    }
}

impl Compiler<'_> {
    pub fn right_operand(&mut self, expr: &Expr) -> Right {
        immediate(expr).unwrap_or_else(|| Right::Register(self.value(expr)))
    }

    pub fn unary(&mut self, expr: &Expr, op: UnaryOp, operand: &Expr, dst: Reg) {
        if let Some(value) = literal(expr) {
            return self.load(&value, dst);
        }
        let src = self.first_operand(operand, [], dst);
        self.at(expr).emit(Instruction::Unary { op, dst, src });
    }

    pub fn binary(&mut self, expr: &Expr, op: BinaryOp, left: &Expr, right: &Expr, dst: Reg) {
        let left = self.first_operand(left, [right], dst);
        let right = self.right_operand(right);
        let left_use = if self.frame.is_temporary(left) {
            Left::Spent
        } else {
            Left::Kept
        };
        self.at(expr)
            .operate(op, left_use, Operands { dst, left, right });
    }

    pub fn operate(&mut self, op: BinaryOp, left: Left, operands: Operands<Right>) {
        use BinaryOp::{Add, Divide, Multiply, Remainder, Subtract};
        use Instruction as I;

        let instruction = match (op, operands.right) {
            (Add, Right::Register(right)) => I::Add(left, operands.with_right(right)),
            (Add, Right::Int(right)) => I::AddInt(left, operands.with_right(right)),
            (Add, Right::Float(right)) => I::AddFloat(left, operands.with_right(right)),
            (Subtract, Right::Register(right)) => I::Subtract(left, operands.with_right(right)),
            (Subtract, Right::Int(right)) => I::SubtractInt(left, operands.with_right(right)),
            (Subtract, Right::Float(right)) => I::SubtractFloat(left, operands.with_right(right)),
            (Multiply, Right::Register(right)) => I::Multiply(left, operands.with_right(right)),
            (Multiply, Right::Int(right)) => I::MultiplyInt(left, operands.with_right(right)),
            (Multiply, Right::Float(right)) => I::MultiplyFloat(left, operands.with_right(right)),
            (Divide, Right::Register(right)) => I::Divide(left, operands.with_right(right)),
            (Divide, Right::Int(right)) => I::DivideInt(left, operands.with_right(right)),
            (Divide, Right::Float(right)) => I::DivideFloat(left, operands.with_right(right)),
            (Remainder, Right::Register(right)) => I::Remainder(left, operands.with_right(right)),
            (Remainder, Right::Int(right)) => I::RemainderInt(left, operands.with_right(right)),
            (Remainder, Right::Float(right)) => I::RemainderFloat(left, operands.with_right(right)),
            (_, right) => I::Binary(op, left, operands.with_right(self.in_register(right))),
        };
        self.emit(instruction);
    }

    fn in_register(&mut self, operand: Right) -> Reg {
        let value = match operand {
            Right::Register(register) => return register,
            Right::Int(number) => Value::Int(number.into()),
            Right::Float(number) => Value::Float(number.into()),
        };
        let dst = self.frame.temporary();
        self.load(&value, dst);
        dst
    }

    pub fn convert(&mut self, expr: &Expr, ty: Type, operand: &Expr, dst: Reg) {
        if self.static_type(operand) == Some(ty) {
            return self.evaluate_into_variable(operand, dst);
        }
        let src = self.value_to_convert(operand, ty);
        self.at(expr).emit(Instruction::Convert { ty, dst, src });
    }

    /// As [`Compiler::value`], for one that will only be converted.
    pub fn value_to_convert(&mut self, expr: &Expr, ty: Type) -> Reg {
        if ty == Type::Integer && self.image.language.semantics.computes_in_floats() {
            return self.whole_value(expr, None);
        }
        self.value(expr)
    }

    /// Arithmetic on the way to an integer need not go through floats.
    fn whole_value(&mut self, expr: &Expr, later: Option<&Expr>) -> Reg {
        use BinaryOp::{Add, Multiply, Remainder, Subtract};

        let ExprKind::Binary(op @ (Add | Subtract | Multiply | Remainder), left, right) =
            &expr.kind
        else {
            return self.lasting_value(expr, later);
        };
        let mark = self.frame.mark();
        let left = stack::grow(|| self.whole_value(left, Some(right)));
        let right = match immediate(right) {
            Some(Right::Float(number)) if number as i32 as f64 == f64::from(number) => {
                Right::Int(number as i32)
            }
            Some(other) => other,
            None => Right::Register(stack::grow(|| self.whole_value(right, None))),
        };
        self.frame.release(mark);
        let dst = self.frame.temporary();
        self.at(expr)
            .operate(*op, Left::Whole, Operands { dst, left, right });
        dst
    }

    pub fn coalesce(&mut self, left: &Expr, right: &Expr, dst: Reg) {
        let end = self.code.label();
        self.evaluate(left, Want::Into(dst));
        self.emit(Instruction::JumpIfNil {
            expected: false,
            src: dst,
            to: end.jump(),
        });
        self.evaluate(right, Want::Into(dst));
        self.code.bind(end);
    }

    /// The type that a value is sure to have, where that is plain to see.
    pub fn static_type(&self, expr: &Expr) -> Option<Type> {
        match &expr.kind {
            ExprKind::Constant(value) => value.ty(),
            ExprKind::Variable(var) => {
                let variable = self.variable(*var);
                // Until its first store it may be unset or nil, whatever it is declared to be.
                let initial = variable.initial.as_ref();
                let starts_as = |ty: &Type| initial.is_none_or(|it| it.ty() == Some(*ty));
                variable.typing.ty().filter(starts_as)
            }
            ExprKind::Convert(ty, _) => Some(*ty),
            ExprKind::Interpolate(_) => Some(Type::String),
            _ => super::conditions::is_boolean(expr).then_some(Type::Boolean),
        }
    }
}
