//! Where each variable lives, and how it is read and written.

use super::assembler::Fact;
use super::function::Compiler;
use crate::bytecode::{Const, GlobalSlot, Instruction, Reg, Source};
use crate::exception::FaultKind;
use crate::tree::{Expr, ExprKind, LocalId, Type, Typing, Var, Variable};
use crate::value::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Home {
    Register(Reg),
    /// The register holds a cell, which closures share.
    Cell(Reg),
    Global(GlobalSlot),
}

impl<'a> Compiler<'a> {
    pub fn variable(&self, var: Var) -> &'a Variable {
        match var {
            Var::Local(local) => self.function.local(local),
            Var::Global(global) => self.linkage.program.global(global),
        }
    }

    pub fn home(&self, var: Var) -> Home {
        match var {
            Var::Local(LocalId(index)) => {
                if self.survey.locals[index as usize].is_captured {
                    Home::Cell(self.locals[index as usize])
                } else {
                    Home::Register(self.locals[index as usize])
                }
            }
            Var::Global(global) => match self.confined_globals.get(&global) {
                Some(register) => Home::Register(*register),
                None => Home::Global(self.linkage.slots[global.0 as usize]),
            },
        }
    }

    pub fn name_of(&mut self, var: Var) -> Const {
        self.constant(&Value::Str(self.variable(var).name.clone()))
    }

    pub fn is_receiver(&self, var: Var) -> bool {
        self.function
            .receiver
            .as_ref()
            .is_some_and(|it| Var::Local(it.local) == var)
    }

    /// The type that what is stored must first be converted to.
    pub fn conversion(&self, var: Var) -> Option<Type> {
        match self.variable(var).typing {
            Typing::Converted(ty) => Some(ty),
            Typing::Dynamic | Typing::Known(_) => None,
        }
    }

    /// The register of the variable that this expression is, ready to be read.
    pub fn held_in_register(&mut self, expr: &Expr) -> Option<Reg> {
        let ExprKind::Variable(var) = expr.kind else {
            return None;
        };
        let Home::Register(register) = self.home(var) else {
            return None;
        };
        self.at(expr).check_set(var, register);
        Some(register)
    }

    pub fn read(&mut self, var: Var, dst: Reg) {
        match self.home(var) {
            Home::Register(src) => {
                self.check_set(var, src);
                self.copy(dst, src);
            }
            Home::Cell(cell) => {
                let name = self.name_of(var);
                self.emit(Instruction::GetCell { dst, cell, name });
                if self.is_receiver(var) && self.fault_if_unset(var).is_some() {
                    self.emit(Instruction::CheckSet {
                        fault: FaultKind::UnboundReceiver,
                        src: dst,
                        name,
                    });
                }
            }
            Home::Global(slot) => self.emit(Instruction::GetGlobal { dst, slot }),
        }
    }

    /// Stores, with no question of whether that is allowed. A temporary `src` is spent unless kept.
    pub fn write(&mut self, var: Var, mut src: Reg, source: Source) {
        let home = self.home(var);
        if let Some(ty) = self.conversion(var) {
            let dst = match home {
                Home::Register(dst) => dst,
                _ => self.frame.temporary(),
            };
            self.emit(Instruction::Convert { ty, dst, src });
            src = dst;
        }
        self.write_converted(var, src, source);
    }

    pub fn write_converted(&mut self, var: Var, src: Reg, source: Source) {
        let source = if self.frame.is_temporary(src) {
            source
        } else {
            Source::Kept
        };
        match self.home(var) {
            Home::Register(dst) => {
                match source {
                    Source::Spent => self.emit(Instruction::Move { dst, src }),
                    Source::Kept | Source::Yields => self.copy(dst, src),
                }
                self.note_written(var, dst);
            }
            Home::Cell(cell) => {
                let name = self.name_of(var);
                self.emit(Instruction::SetCell { cell, src, name });
            }
            Home::Global(slot) => self.emit(Instruction::SetGlobal { source, slot, src }),
        }
    }

    /// `var = value`, as the node `place`. Gives a register that holds what was stored.
    pub fn write_expr(&mut self, place: &Expr, var: Var, value: &Expr, source: Source) -> Reg {
        let conversion = self
            .conversion(var)
            .filter(|ty| self.static_type(value) != Some(*ty));
        let home = self.home(var);
        let mut src = match (home, conversion) {
            (Home::Register(dst), None) => {
                self.evaluate_into_variable(value, dst);
                dst
            }
            (_, Some(ty)) => self.value_to_convert(value, ty),
            (_, None) => self.value(value),
        };
        self.at(place);
        if let Some(ty) = conversion {
            let dst = match home {
                Home::Register(dst) => dst,
                _ => self.frame.scratch(src),
            };
            self.emit(Instruction::Convert { ty, dst, src });
            src = dst;
        }
        self.write_converted(var, src, source);
        src
    }

    pub fn declare(&mut self, place: &Expr, local: LocalId, value: &Expr) {
        let var = Var::Local(local);
        if let Home::Register(_) = self.home(var) {
            self.write_expr(place, var, value, Source::Spent);
        } else {
            let src = self.value(value);
            self.at(place).write_new(var, src);
        }
    }

    /// Whether a pattern or a loop that binds this variable makes a new one.
    pub fn is_declared_by_binding(&self, var: Var) -> bool {
        let Var::Local(local) = var else { return false };
        let is_passed = self.function.parameters.iter().any(|it| it.local == local)
            || self.function.captures.contains(&local);
        self.variable(var).initial.is_none() && !is_passed
    }

    /// Stores into a variable that no closure shares yet.
    pub fn write_new(&mut self, var: Var, mut src: Reg) {
        let Home::Cell(dst) = self.home(var) else {
            return self.write(var, src, Source::Kept);
        };
        if let Some(ty) = self.conversion(var) {
            self.emit(Instruction::Convert { ty, dst, src });
            src = dst;
        }
        self.emit(Instruction::NewCell { dst, src });
    }

    fn note_written(&mut self, var: Var, register: Reg) {
        if self.fault_if_unset(var).is_some() {
            self.code.learn(Fact::IsSet(register.index()));
        }
    }

    pub fn check_set(&mut self, var: Var, src: Reg) {
        let fact = Fact::IsSet(src.index());
        if let Some(fault) = self.fault_if_unset(var)
            && !self.code.knows(fact)
        {
            let name = self.name_of(var);
            self.emit(Instruction::CheckSet { fault, src, name });
            self.code.learn(fact);
        }
    }

    /// Before a store into the receiver or a part of it.
    pub fn check_receiver(&mut self, var: Var) {
        if !self.is_receiver(var) {
            return;
        }
        if let Home::Register(register) = self.home(var) {
            self.check_set(var, register);
        }
        if self.copies_on_write && !self.code.knows(Fact::ReceiverIsWritable) {
            self.emit(Instruction::CheckWritable);
            self.code.learn(Fact::ReceiverIsWritable);
        }
    }

    fn fault_if_unset(&self, var: Var) -> Option<FaultKind> {
        match (var, &self.function.receiver) {
            (Var::Global(_), _) => {
                let initial = &self.variable(var).initial;
                initial
                    .as_ref()
                    .is_none_or(Value::is_unset)
                    .then_some(FaultKind::UndefinedName)
            }
            (Var::Local(local), Some(receiver))
                if receiver.local == local && receiver.fallback.is_none() =>
            {
                Some(FaultKind::UnboundReceiver)
            }
            _ => None,
        }
    }
}
