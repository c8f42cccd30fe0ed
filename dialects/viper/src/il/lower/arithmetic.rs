//! The instructions that compute a number from numbers.

use rethrow_core::native::Native;
use rethrow_core::tree::{BinaryOp, Comparison, Expr, Type};

use super::Checked;
use super::function::Lowerer;
use super::types::Class::{self, Float, Integer};
use crate::il::ast::Instruction;
use crate::il::library::integers;

#[derive(Clone, Copy)]
pub(super) enum Operation {
    /// Traps if the result does not fit the width of its register.
    Checked(BinaryOp),
    Plain(BinaryOp, Class),
    Compare(Comparison, Class),
    CompareUnsigned(Comparison),
    /// A function of two integers.
    Library(&'static Native),
    /// To an integer of the width of its register.
    Cast(&'static Native, Class),
    CheckIndex,
    ToFloat,
    UnsignedToFloat,
    IsNotZero,
    LowestBit,
}

#[rustfmt::skip]
pub(super) static OPERATIONS: &[(&str, Operation)] = &[
    ("iadd.ovf", Operation::Checked(BinaryOp::Add)),
    ("isub.ovf", Operation::Checked(BinaryOp::Subtract)),
    ("imul.ovf", Operation::Checked(BinaryOp::Multiply)),
    ("sdiv.chk0", Operation::Checked(BinaryOp::Quotient)),
    ("srem.chk0", Operation::Checked(BinaryOp::Remainder)),
    ("udiv.chk0", Operation::Library(&integers::UNSIGNED_DIVIDE)),
    ("urem.chk0", Operation::Library(&integers::UNSIGNED_REMAINDER)),
    ("idx.chk", Operation::CheckIndex),
    ("and", Operation::Plain(BinaryOp::BitAnd, Integer)),
    ("or", Operation::Plain(BinaryOp::BitOr, Integer)),
    ("xor", Operation::Plain(BinaryOp::BitXor, Integer)),
    ("shl", Operation::Library(&integers::SHIFT_LEFT)),
    ("lshr", Operation::Library(&integers::SHIFT_RIGHT_UNSIGNED)),
    ("ashr", Operation::Library(&integers::SHIFT_RIGHT)),
    ("fadd", Operation::Plain(BinaryOp::Add, Float)),
    ("fsub", Operation::Plain(BinaryOp::Subtract, Float)),
    ("fmul", Operation::Plain(BinaryOp::Multiply, Float)),
    ("fdiv", Operation::Plain(BinaryOp::Divide, Float)),
    ("icmp_eq", Operation::Compare(Comparison::Equal, Integer)),
    ("icmp_ne", Operation::Compare(Comparison::NotEqual, Integer)),
    ("scmp_lt", Operation::Compare(Comparison::Less, Integer)),
    ("scmp_le", Operation::Compare(Comparison::LessOrEqual, Integer)),
    ("scmp_gt", Operation::Compare(Comparison::Greater, Integer)),
    ("scmp_ge", Operation::Compare(Comparison::GreaterOrEqual, Integer)),
    ("ucmp_lt", Operation::CompareUnsigned(Comparison::Less)),
    ("ucmp_le", Operation::CompareUnsigned(Comparison::LessOrEqual)),
    ("ucmp_gt", Operation::CompareUnsigned(Comparison::Greater)),
    ("ucmp_ge", Operation::CompareUnsigned(Comparison::GreaterOrEqual)),
    ("fcmp_eq", Operation::Compare(Comparison::Equal, Float)),
    ("fcmp_ne", Operation::Compare(Comparison::NotEqual, Float)),
    ("fcmp_lt", Operation::Compare(Comparison::Less, Float)),
    ("fcmp_le", Operation::Compare(Comparison::LessOrEqual, Float)),
    ("fcmp_gt", Operation::Compare(Comparison::Greater, Float)),
    ("fcmp_ge", Operation::Compare(Comparison::GreaterOrEqual, Float)),
    ("sitofp", Operation::ToFloat),
    ("cast.si_to_fp", Operation::ToFloat),
    ("cast.ui_to_fp", Operation::UnsignedToFloat),
    ("zext1", Operation::IsNotZero),
    ("trunc1", Operation::LowestBit),
    ("cast.si_narrow.chk", Operation::Cast(&integers::NARROW, Integer)),
    ("cast.ui_narrow.chk", Operation::Cast(&integers::NARROW_UNSIGNED, Integer)),
    ("cast.fp_to_si.rte.chk", Operation::Cast(&integers::ROUND, Float)),
    ("cast.fp_to_ui.rte.chk", Operation::Cast(&integers::ROUND_UNSIGNED, Float)),
];

impl Lowerer<'_, '_> {
    /// `bits` is the width of the result's register.
    pub fn compute(
        &self,
        operation: Operation,
        instruction: &Instruction,
        bits: i64,
    ) -> Checked<(Expr, Class)> {
        let span = instruction.span;
        let constant = |number: i64| Expr::constant(number, span);
        let one = |class| self.operands(instruction, [class]).map(|[operand]| operand);
        let two = |class| self.operands(instruction, [class; 2]);
        let at_width = |native, operand| Expr::native(native, vec![operand, constant(bits)], span);
        let binary = |op, [left, right]: [Expr; 2]| Expr::binary(op, left, right, span);
        let compare = |op, [left, right]: [Expr; 2]| one_if(Expr::compare(op, left, right, span));
        let integer = match operation {
            Operation::Checked(op) if bits == 64 => binary(op, two(Integer)?),
            Operation::Checked(op) => {
                let operands = two(Integer)?.map(|operand| at_width(&integers::CUT, operand));
                at_width(&integers::NARROW, binary(op, operands))
            }
            Operation::Plain(op, class) => return Ok((binary(op, two(class)?), class)),
            Operation::Compare(op, class) => compare(op, two(class)?),
            // Flipping the sign bits puts unsigned numbers in signed order.
            Operation::CompareUnsigned(op) => {
                let flip_sign = |operand| binary(BinaryOp::BitXor, [operand, constant(i64::MIN)]);
                compare(op, two(Integer)?.map(flip_sign))
            }
            Operation::Library(native) => Expr::native(native, two(Integer)?.into(), span),
            Operation::Cast(native, from) => at_width(native, one(from)?),
            Operation::CheckIndex => {
                let operands = self.operands(instruction, [Integer; 3])?;
                Expr::native(&integers::CHECK_INDEX, operands.into(), span)
            }
            Operation::ToFloat => return Ok((Expr::convert(Type::Float, one(Integer)?), Float)),
            Operation::UnsignedToFloat => {
                let float = Expr::native(&integers::UNSIGNED_TO_FLOAT, vec![one(Integer)?], span);
                return Ok((float, Float));
            }
            Operation::IsNotZero => compare(Comparison::NotEqual, [one(Integer)?, constant(0)]),
            Operation::LowestBit => binary(BinaryOp::BitAnd, [one(Integer)?, constant(1)]),
        };
        Ok((integer, Integer))
    }
}

fn one_if(condition: Expr) -> Expr {
    let span = condition.span;
    let [one, zero] = [1, 0].map(|number| Expr::constant(number, span));
    Expr::either(condition, one, zero, span)
}
