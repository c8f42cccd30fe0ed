//! Assignment, to a variable or to a part of a value.

use super::access::NilExit;
use super::expr::Want;
use super::function::Compiler;
use super::operators::{Right, literal};
use super::survey::root_variable;
use super::variables::Home;
use crate::bytecode::{Const, Hint, Instruction, Left, Operands, Reg, Source};
use crate::exception::FaultKind;
use crate::tree::{Assign, AssignOrder, BinaryOp, Expr, ExprKind, Var};

/// A part of an object, once its key has been evaluated.
#[derive(Clone, Copy)]
enum Key {
    Index(Reg),
    Field(Const),
    Element(Reg, u16),
}

impl Compiler<'_> {
    pub fn assign(&mut self, expr: &Expr, assign: &Assign, want: Want) {
        if let Some(var) = root_variable(&assign.target)
            && self.variable(var).constant
        {
            self.discard(&assign.value);
            let (fault, name) = (FaultKind::ReadOnly, self.name_of(var));
            self.at(&assign.target).site.store = expr.focus;
            return self.emit(Instruction::Fail { fault, name });
        }
        if assign.yields {
            self.with_destination(want, |it, dst| it.assign_into(expr, assign, dst));
        } else {
            self.assign_into(expr, assign, None);
            self.give_nil(want);
        }
    }

    fn assign_into(&mut self, expr: &Expr, assign: &Assign, dst: Option<Reg>) {
        let mut exit = NilExit::new(None);
        match assign.target.kind {
            ExprKind::Variable(var) if self.is_assigned_whole(assign, var) => {
                self.assign_variable(expr, assign, var, dst)
            }
            _ if self.copies_on_write => self.assign_place(expr, assign, dst, &mut exit),
            _ => self.assign_part(expr, assign, dst, &mut exit),
        }
        self.close_nil_exit(exit, dst);
    }

    /// Otherwise its value is taken out, changed in place and put back.
    fn is_assigned_whole(&self, assign: &Assign, var: Var) -> bool {
        !self.copies_on_write || assign.op.is_none() || matches!(self.home(var), Home::Register(_))
    }

    fn assign_variable(&mut self, expr: &Expr, assign: &Assign, var: Var, dst: Option<Reg>) {
        let source = if dst.is_some() {
            Source::Kept
        } else {
            Source::Spent
        };
        let stored = match assign.op {
            None if self.is_receiver(var) => {
                let src = self.value(&assign.value);
                self.at(&assign.target).check_receiver(var);
                self.write(var, src, source);
                src
            }
            None => self.write_expr(expr, var, &assign.value, source),
            Some(op) => self.update_variable(expr, assign, op, var, source),
        };
        self.give(stored, dst.into());
    }

    fn update_variable(
        &mut self,
        expr: &Expr,
        assign: &Assign,
        op: BinaryOp,
        var: Var,
        source: Source,
    ) -> Reg {
        let (left, right) = if assign.order == AssignOrder::ValueObjectKey {
            let right = self.right_operand(&assign.value);
            (self.value(&assign.target), right)
        } else {
            (
                self.lasting_value(&assign.target, [&assign.value]),
                self.right_operand(&assign.value),
            )
        };
        self.at(&assign.target).check_receiver(var);
        let conversion = self.conversion(var);
        let dst = match self.home(var) {
            Home::Register(register) if conversion.is_none() => register,
            _ => self.frame.scratch(left),
        };
        let left_use = if self.copies_on_write && dst == left {
            Left::Updated
        } else {
            Left::Kept
        };
        self.at(expr)
            .operate(op, left_use, Operands { dst, left, right });
        if let Some(ty) = conversion {
            self.emit(Instruction::Convert { ty, dst, src: dst });
        }
        self.write_converted(var, dst, source);
        dst
    }

    fn assign_place(&mut self, expr: &Expr, assign: &Assign, dst: Option<Reg>, exit: &mut NilExit) {
        let is_value_first = assign.order == AssignOrder::ValueObjectKey;
        let early = is_value_first.then(|| self.lasting_value(&assign.value, [&assign.target]));
        let later = if is_value_first {
            &[]
        } else {
            std::slice::from_ref(&assign.value)
        };
        let place = self.place(&assign.target, later, exit);
        let src = early.unwrap_or_else(|| self.value(&assign.value));
        let src = self.apart_from_root(&place, src);
        if let Some(var) = root_variable(&assign.target) {
            self.at(&assign.target).site.store = expr.focus;
            self.check_receiver(var);
        }
        self.store(expr, &place, assign.op, src);
        if let Some(dst) = dst {
            self.read_place(&place, dst);
        }
    }

    /// Where containers are shared, only the last link of the target is a store.
    fn assign_part(&mut self, expr: &Expr, assign: &Assign, dst: Option<Reg>, exit: &mut NilExit) {
        let target = match &assign.target.kind {
            ExprKind::OptionalChain(chain) => chain,
            _ => &assign.target,
        };
        let (object, keys, is_optional) = match &target.kind {
            ExprKind::Index(access) => (
                &access.object,
                std::slice::from_ref(&access.key),
                access.optional,
            ),
            ExprKind::Field(access) => (&access.object, &[][..], access.optional),
            ExprKind::Element(array, subscripts) => (&**array, &subscripts[..], false),
            _ => unreachable!("the target of an assignment is a variable or a part of a value"),
        };
        let is_due = |order| assign.order == order && literal(&assign.value).is_none();
        let mut value = is_due(AssignOrder::ValueObjectKey)
            .then(|| self.lasting_value(&assign.value, [target]));
        let object = self.lasting_value(object, keys.iter().chain([&assign.value]));
        self.skip_if_nil(is_optional, object, exit);
        if is_due(AssignOrder::ObjectValueKey) {
            value = Some(self.lasting_value(&assign.value, keys));
        }
        let key = self.key(target, value.is_none().then_some(&assign.value));
        let mut src = match assign.op {
            None => value.unwrap_or_else(|| self.value(&assign.value)),
            Some(op) => {
                let left = self.frame.temporary();
                self.at(target).get(left, object, key);
                let right =
                    value.map_or_else(|| self.right_operand(&assign.value), Right::Register);
                let operands = Operands::in_place(left, right);
                self.at(expr).operate(op, Left::Spent, operands);
                left
            }
        };
        if let Some(dst) = dst {
            self.copy(dst, src);
            src = dst;
        }
        self.at(target).site.store = expr.focus;
        let source = dst.map_or(Source::Kept, |_| Source::Yields);
        self.set(object, key, src, source);
    }

    fn key(&mut self, target: &Expr, later: Option<&Expr>) -> Key {
        match &target.kind {
            ExprKind::Index(access) => Key::Index(self.lasting_value(&access.key, later)),
            ExprKind::Field(access) => Key::Field(self.constant(&access.key)),
            ExprKind::Element(_, subscripts) => {
                let (first, count) = self.subscripts(subscripts, later);
                Key::Element(first, count)
            }
            _ => unreachable!("the target has been seen to be a part of a value"),
        }
    }

    fn get(&mut self, dst: Reg, object: Reg, key: Key) {
        let (spends_object, hint) = (false, Hint::default());
        self.emit(match key {
            Key::Index(key) => Instruction::GetIndex {
                spends_object,
                dst,
                object,
                key,
            },
            Key::Field(key) => Instruction::GetField {
                spends_object,
                hint,
                dst,
                object,
                key,
            },
            Key::Element(first, count) => Instruction::GetElement {
                count,
                dst,
                array: object,
                first,
            },
        });
    }

    fn set(&mut self, object: Reg, key: Key, src: Reg, source: Source) {
        self.emit(match key {
            Key::Index(key) => Instruction::SetIndex {
                source,
                object,
                key,
                src,
            },
            Key::Field(key) => Instruction::SetField {
                source,
                hint: Hint::default(),
                object,
                key,
                src,
            },
            Key::Element(first, count) => Instruction::SetElement {
                count,
                array: object,
                first,
                src,
            },
        });
    }
}
