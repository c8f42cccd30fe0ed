//! Conditions, compiled as jumps. A boolean is made only where one is wanted as a value.

use super::assembler::Label;
use super::expr::Want;
use super::function::Compiler;
use super::operators::Right;
use crate::bytecode::{Instruction, Left, Operands, Reg, Test};
use crate::stack;
use crate::tree::{BinaryOp, Comparison, Expr, ExprKind, Logic, LogicOp, Type, UnaryOp};
use crate::value::Value;

/// How many nodes are looked at to prove that a value is a boolean, before giving up.
const PATIENCE: usize = 32;

pub(super) fn is_boolean(expr: &Expr) -> bool {
    is_boolean_within(expr, &mut { PATIENCE })
}

fn is_boolean_within(expr: &Expr, patience: &mut usize) -> bool {
    let Some(remaining) = patience.checked_sub(1) else {
        return false;
    };
    *patience = remaining;
    match &expr.kind {
        ExprKind::Constant(Value::Bool(_))
        | ExprKind::Compare(..)
        | ExprKind::CompareChain(..)
        | ExprKind::Matches(..)
        | ExprKind::Convert(Type::Boolean, _)
        | ExprKind::Unary(UnaryOp::Not, _)
        | ExprKind::Logic(_, Logic::Truth, ..) => true,
        ExprKind::Unary(UnaryOp::Invert, operand) => is_boolean_within(operand, patience),
        ExprKind::Logic(_, _, left, right) => {
            is_boolean_within(left, patience) && is_boolean_within(right, patience)
        }
        _ => false,
    }
}

impl Compiler<'_> {
    /// Jumps if the truth of the condition is `expected`, and otherwise goes on.
    pub fn branch(&mut self, condition: &Expr, expected: bool, to: Label) {
        let mark = self.frame.mark();
        stack::grow(|| self.branch_on(condition, expected, to));
        self.frame.release(mark);
    }

    fn branch_on(&mut self, condition: &Expr, expected: bool, to: Label) {
        match &condition.kind {
            ExprKind::Constant(Value::Bool(truth)) if *truth != expected => {}
            ExprKind::Constant(Value::Bool(_)) => self.emit(Instruction::Jump { to: to.jump() }),
            ExprKind::Compare(op, left, right) => {
                let left = self.lasting_value(left, [&**right]);
                let right = self.right_operand(right);
                self.at(condition)
                    .compare(Test::new(*op, expected), left, right, to);
            }
            ExprKind::Unary(UnaryOp::Not, operand) => self.branch(operand, !expected, to),
            ExprKind::Unary(UnaryOp::Invert, operand) if is_boolean(operand) => {
                self.branch(operand, !expected, to)
            }
            ExprKind::Logic(op, logic, left, right)
                if *logic != Logic::Bitwise || is_boolean(condition) =>
            {
                let deciding = *op == LogicOp::Or;
                let decided = if deciding == expected {
                    to
                } else {
                    self.code.label()
                };
                self.branch(left, deciding, decided);
                self.branch(right, expected, to);
                if decided != to {
                    self.code.bind(decided);
                }
            }
            ExprKind::CompareChain(first, rest) => {
                self.branch_on_test(expected, to, |it, fail| {
                    it.compare_chain(condition, first, rest, fail)
                });
            }
            ExprKind::Matches(subject, pattern, guard) => {
                let subject = self.fresh_value(subject);
                self.at(condition).branch_on_test(expected, to, |it, fail| {
                    it.test_arm(subject, pattern, guard.as_deref(), true, fail);
                });
            }
            ExprKind::Checkpoint(checkpoint) if checkpoint.is_part => {
                self.within_checkpoint(checkpoint, |it| it.branch(&checkpoint.body, expected, to));
            }
            _ => {
                let src = self.value(condition);
                self.at(condition).emit(Instruction::JumpIf {
                    expected,
                    src,
                    to: to.jump(),
                });
            }
        }
    }

    /// For a test that jumps to a label when it fails.
    fn branch_on_test(&mut self, expected: bool, to: Label, test: impl FnOnce(&mut Self, Label)) {
        if !expected {
            return test(self, to);
        }
        let fail = self.code.label();
        test(self, fail);
        self.jump(to);
        self.code.bind(fail);
    }

    fn compare_chain(
        &mut self,
        chain: &Expr,
        first: &Expr,
        rest: &[(Comparison, Expr)],
        fail: Label,
    ) {
        let left = self.fresh_value(first);
        let right = self.frame.temporary();
        for (op, operand) in rest {
            self.evaluate(operand, Want::Into(right));
            self.at(chain)
                .compare(Test::new(*op, false), left, Right::Register(right), fail);
            self.copy(left, right);
        }
    }

    pub fn compare(&mut self, test: Test, left: Reg, right: Right, to: Label) {
        let to = to.jump();
        self.emit(match right {
            Right::Register(right) => Instruction::Branch {
                test,
                left,
                right,
                to,
            },
            Right::Int(right) => Instruction::BranchInt {
                test,
                left,
                right,
                to,
            },
            Right::Float(right) => Instruction::BranchFloat {
                test,
                left,
                right,
                to,
            },
        });
    }

    /// The truth of a condition, as a boolean.
    pub fn truth(&mut self, condition: &Expr, dst: Reg) {
        let (otherwise, end) = (self.code.label(), self.code.label());
        self.branch(condition, false, otherwise);
        self.emit(Instruction::LoadBool { dst, value: true });
        self.jump(end);
        self.code.bind(otherwise);
        self.emit(Instruction::LoadBool { dst, value: false });
        self.code.bind(end);
    }

    pub fn logic(
        &mut self,
        expr: &Expr,
        (op, logic): (LogicOp, Logic),
        left: &Expr,
        right: &Expr,
        dst: Reg,
    ) {
        if is_boolean(expr) {
            return self.truth(expr, dst);
        }
        let end = self.code.label();
        let (expected, src, to) = (op == LogicOp::Or, dst, end.jump());
        self.evaluate(left, Want::Into(dst));
        if logic == Logic::Bitwise {
            self.emit(Instruction::JumpIfBool { expected, src, to });
            let op = if expected {
                BinaryOp::BitOr
            } else {
                BinaryOp::BitAnd
            };
            let right = self.right_operand(right);
            let operands = Operands::in_place(dst, right);
            self.at(expr).operate(op, Left::Spent, operands);
        } else {
            self.at(left)
                .emit(Instruction::JumpIf { expected, src, to });
            self.truth(right, dst);
        }
        self.code.bind(end);
    }
}
