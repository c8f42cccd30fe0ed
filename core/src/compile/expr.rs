//! Compiles any node for what is wanted of it, and the literals themselves.

use super::function::Compiler;
use super::survey;
use crate::bytecode::{Instruction, Reg};
use crate::stack;
use crate::tree::{Expr, ExprKind, FunctionId, LocalId};
use crate::value::{Table, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Want {
    Nothing,
    /// A temporary, which may be used for other things until the value is in it.
    Into(Reg),
    Return,
}

impl Compiler<'_> {
    pub fn evaluate(&mut self, expr: &Expr, want: Want) {
        let mark = self.frame.mark();
        match expr.kind {
            ExprKind::Constant(_) | ExprKind::Variable(_) => self.evaluate_value(expr, want),
            _ => stack::grow(|| self.evaluate_node(expr, want)),
        }
        self.frame.release(mark);
    }

    pub fn discard(&mut self, expr: &Expr) {
        self.evaluate(expr, Want::Nothing);
    }

    /// The register of a variable that is the expression, or else a new temporary with its value.
    pub fn value(&mut self, expr: &Expr) -> Reg {
        self.held_in_register(expr)
            .unwrap_or_else(|| self.fresh_value(expr))
    }

    pub fn fresh_value(&mut self, expr: &Expr) -> Reg {
        let dst = self.frame.temporary();
        self.evaluate(expr, Want::Into(dst));
        dst
    }

    /// As [`Compiler::value`], for a value that is used only once `later` have been evaluated.
    pub fn lasting_value<'e>(
        &mut self,
        expr: &Expr,
        later: impl IntoIterator<Item = &'e Expr>,
    ) -> Reg {
        self.unchanged_register(expr, later)
            .unwrap_or_else(|| self.fresh_value(expr))
    }

    /// As [`Compiler::lasting_value`], for the first operand of what will go into `dst`.
    pub fn first_operand<'e>(
        &mut self,
        expr: &Expr,
        later: impl IntoIterator<Item = &'e Expr>,
        dst: Reg,
    ) -> Reg {
        self.unchanged_register(expr, later).unwrap_or_else(|| {
            let scratch = self.frame.scratch(dst);
            self.evaluate(expr, Want::Into(scratch));
            scratch
        })
    }

    pub fn unchanged_register<'e>(
        &mut self,
        expr: &Expr,
        later: impl IntoIterator<Item = &'e Expr>,
    ) -> Option<Reg> {
        match expr.kind {
            ExprKind::Variable(var) if !survey::may_change(var, later) => {
                self.held_in_register(expr)
            }
            _ => None,
        }
    }

    /// Evaluates these into the next temporaries, and gives the first.
    pub fn run_of<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Reg {
        let first = self.frame.top();
        for expr in exprs {
            self.fresh_value(expr);
        }
        first
    }

    /// A variable keeps its old value until the new one is whole, since that may read it or fail.
    pub fn evaluate_into_variable(&mut self, expr: &Expr, dst: Reg) {
        let mark = self.frame.mark();
        if writes_last(expr) {
            stack::grow(|| self.compute(expr, dst));
        } else {
            let src = self.fresh_value(expr);
            self.emit(Instruction::Move { dst, src });
        }
        self.frame.release(mark);
    }

    /// Does what is wanted with a value that is in a register.
    pub fn give(&mut self, src: Reg, want: Want) {
        match want {
            Want::Nothing => {}
            Want::Into(dst) => self.copy(dst, src),
            Want::Return => self.return_register(src),
        }
    }

    pub fn give_nil(&mut self, want: Want) {
        if self.code.is_reachable() {
            self.with_destination(want, |compiler, dst| {
                if let Some(dst) = dst {
                    compiler.emit(Instruction::LoadNil { dst });
                }
            });
        }
    }

    /// For code that can only leave its value in a register, if one is wanted at all.
    pub fn with_destination(&mut self, want: Want, compile: impl FnOnce(&mut Self, Option<Reg>)) {
        match want {
            Want::Nothing => compile(self, None),
            Want::Into(dst) => compile(self, Some(dst)),
            Want::Return => {
                let dst = self.frame.temporary();
                compile(self, Some(dst));
                self.return_register(dst);
            }
        }
    }

    pub fn copy(&mut self, dst: Reg, src: Reg) {
        if dst != src {
            self.emit(Instruction::Copy { dst, src });
        }
    }

    pub fn load(&mut self, value: &Value, dst: Reg) {
        let instruction = match *value {
            Value::Nil => Instruction::LoadNil { dst },
            Value::Bool(value) => Instruction::LoadBool { dst, value },
            Value::Int(value) => Instruction::LoadInt { dst, value },
            Value::Float(value) => Instruction::LoadFloat { dst, value },
            _ => Instruction::Load {
                dst,
                value: self.constant(value),
            },
        };
        self.emit(instruction);
    }

    fn evaluate_node(&mut self, expr: &Expr, want: Want) {
        self.at(expr);
        match &expr.kind {
            ExprKind::Block(block) => return self.block(block, want),
            ExprKind::If(choice) => return self.choice(choice, want),
            ExprKind::Match(choice) => return self.matching(choice, want),
            ExprKind::Try(attempt) => return self.keeping_state(|it| it.attempt(attempt, want)),
            ExprKind::NilOnException(operand) => return self.nil_on_exception(expr, operand, want),
            ExprKind::Checkpoint(checkpoint) => return self.checkpoint(checkpoint, want),
            ExprKind::Assign(assign) => return self.assign(expr, assign, want),
            ExprKind::Loop(repeat) => {
                return self.with_destination(want, |it, dst| it.repeat(expr, repeat, dst));
            }
            ExprKind::Count(count) => {
                return self.with_destination(want, |it, dst| it.count(expr, count, dst));
            }
            ExprKind::Each(each) => {
                return self.with_destination(want, |it, dst| {
                    it.keeping_state(|it| it.each(expr, each, dst))
                });
            }
            ExprKind::Declare(local, value) => self.declare(expr, *local, value),
            ExprKind::Break(label, value) => self.break_out(*label, value.as_deref()),
            ExprKind::Continue(label) => self.continue_loop(*label),
            ExprKind::Return(value) => self.return_from_function(expr, value.as_deref()),
            ExprKind::Label(label) => self.place_label(*label),
            ExprKind::Goto(label) => self.goto(*label),
            ExprKind::Gosub(label) => self.gosub(*label),
            ExprKind::ReturnFromSubroutine(label) => self.return_from_subroutine(*label),
            ExprKind::Throw(value) => self.throw(expr, value),
            ExprKind::Rethrow => self.rethrow(),
            ExprKind::PushHandler(label) => self.push_handler(*label),
            ExprKind::PopHandler => self.emit(Instruction::PopHandler),
            ExprKind::Resume(resume) => self.resume(expr, resume),
            _ => return self.evaluate_value(expr, want),
        }
        self.give_nil(want);
    }

    fn evaluate_value(&mut self, expr: &Expr, want: Want) {
        match (want, &expr.kind) {
            (Want::Nothing, ExprKind::Constant(_)) => {}
            (Want::Into(dst), _) => self.compute(expr, dst),
            _ => {
                let src = self.value(expr);
                self.give(src, want);
            }
        }
    }

    /// The nodes that are there for their value.
    fn compute(&mut self, expr: &Expr, dst: Reg) {
        self.at(expr);
        match &expr.kind {
            ExprKind::Constant(value) => self.load(value, dst),
            ExprKind::Variable(var) => self.read(*var, dst),
            ExprKind::Function(id) => self.load_function(*id, dst),
            ExprKind::Closure(id, captured) => self.closure(*id, captured, dst),
            ExprKind::List(items) => {
                let (first, count) = (self.run_of(items), items.len() as u32);
                self.at(expr)
                    .emit(Instruction::NewList { dst, first, count });
            }
            ExprKind::Map(entries) => self.map(expr, entries, dst),
            ExprKind::Interpolate(parts) => {
                let (first, count) = (self.run_of(parts), parts.len() as u32);
                self.at(expr)
                    .emit(Instruction::Interpolate { dst, first, count });
            }
            ExprKind::Unary(op, operand) => self.unary(expr, *op, operand, dst),
            ExprKind::Binary(op, left, right) => self.binary(expr, *op, left, right, dst),
            ExprKind::Convert(ty, operand) => self.convert(expr, *ty, operand, dst),
            ExprKind::Compare(..) | ExprKind::CompareChain(..) | ExprKind::Matches(..) => {
                self.truth(expr, dst)
            }
            ExprKind::Logic(op, logic, left, right) => {
                self.logic(expr, (*op, *logic), left, right, dst)
            }
            ExprKind::Coalesce(left, right) => self.coalesce(left, right, dst),
            ExprKind::OptionalChain(chain) => self.optional_chain(chain, dst),
            _ => self.link(expr, dst, None),
        }
    }

    pub fn load_function(&mut self, id: FunctionId, dst: Reg) {
        let value = self.linkage.function_values[id.0 as usize];
        self.emit(Instruction::Load { dst, value });
    }

    fn closure(&mut self, id: FunctionId, captured: &[LocalId], dst: Reg) {
        let first = self.frame.temporaries(captured.len());
        for (index, local) in captured.iter().enumerate() {
            self.copy(first.plus(index), self.locals[local.0 as usize]);
        }
        let routine = self.linkage.routine(id);
        self.emit(Instruction::NewClosure {
            dst,
            first,
            routine,
        });
    }

    fn map(&mut self, expr: &Expr, entries: &[(Expr, Expr)], dst: Reg) {
        if let Some(keys) = self.distinct_keys(entries) {
            let first = self.run_of(entries.iter().map(|(_, value)| value));
            let keys = self.constant(&Value::list(keys));
            return self
                .at(expr)
                .emit(Instruction::NewRecord { dst, first, keys });
        }
        let first = self.run_of(entries.iter().flat_map(|(key, value)| [key, value]));
        let count = 2 * entries.len() as u32;
        self.at(expr)
            .emit(Instruction::NewMap { dst, first, count });
    }

    /// The keys of a literal, if they are constants that all differ.
    fn distinct_keys(&mut self, entries: &[(Expr, Expr)]) -> Option<Vec<Value>> {
        let mut table = Table::new(self.image.language.semantics.key_match());
        for (key, _) in entries {
            let ExprKind::Constant(key) = &key.kind else {
                return None;
            };
            table.insert(self.image.interned(key), Value::Nil);
        }
        (table.len() == entries.len()).then(|| table.keys().cloned().collect())
    }
}

/// Whether a node's code writes its destination only as its last step.
fn writes_last(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Constant(_)
            | ExprKind::Variable(_)
            | ExprKind::Function(_)
            | ExprKind::Closure(..)
            | ExprKind::List(_)
            | ExprKind::Map(_)
            | ExprKind::Interpolate(_)
            | ExprKind::Unary(..)
            | ExprKind::Binary(..)
            | ExprKind::Convert(..)
            | ExprKind::Compare(..)
            | ExprKind::Index(_)
            | ExprKind::Field(_)
            | ExprKind::Element(..)
            | ExprKind::Call(_)
            | ExprKind::MethodCall(_)
    )
}

impl From<Option<Reg>> for Want {
    fn from(dst: Option<Reg>) -> Self {
        dst.map_or(Self::Nothing, Self::Into)
    }
}
