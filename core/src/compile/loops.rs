//! Loops. Each has its test at the bottom, so that a pass takes one jump.

use super::assembler::Label;
use super::expr::Want;
use super::flow::Exit;
use super::function::Compiler;
use super::operators::{Right, immediate};
use super::variables::Home;
use crate::bytecode::{Instruction, Left, Operands, Reg, Source, Test};
use crate::tree::{BinaryOp, Comparison, Count, Each, Expr, ExprKind, Loop, Type, Var};
use crate::value::Value;

/// The limit or the step of a counting loop.
#[derive(Clone, Copy)]
enum Bound<'e> {
    Held(Right),
    Reevaluated(&'e Expr),
}

impl Compiler<'_> {
    pub fn repeat(&mut self, expr: &Expr, repeat: &Loop, dst: Option<Reg>) {
        let exit = self.open_exit(repeat.label, dst);
        let kept = self.start_keeping(repeat.keeps_value, dst);
        if repeat.condition.is_some() && !repeat.tests_after {
            self.emit(Instruction::Jump {
                to: exit.next_pass.jump(),
            });
        }
        let top = self.code.label();
        self.code.bind(top);
        self.pass(&repeat.body, kept, exit);
        match &repeat.condition {
            Some(condition) => self.branch(condition, true, top),
            None => self.at(expr).jump(top),
        }
        self.end_loop(kept, dst);
    }

    /// The register that each pass leaves its value in, if that is wanted.
    fn start_keeping(&mut self, keeps_value: bool, dst: Option<Reg>) -> Option<Reg> {
        let kept = dst.filter(|_| keeps_value);
        self.give_nil(kept.into());
        kept
    }

    fn pass(&mut self, body: &Expr, kept: Option<Reg>, exit: Exit) {
        match kept {
            Some(dst) => {
                let src = self.fresh_value(body);
                self.emit(Instruction::Move { dst, src });
            }
            None => self.discard(body),
        }
        self.code.bind(exit.next_pass);
    }

    fn end_loop(&mut self, kept: Option<Reg>, dst: Option<Reg>) {
        if kept.is_none() {
            self.give_nil(dst.into());
        }
        self.close_exit();
    }

    pub fn count(&mut self, expr: &Expr, count: &Count, dst: Option<Reg>) {
        let (limit, step) = self.start_count(expr, count);
        let exit = self.open_exit(count.label, dst);
        let (top, test) = (self.code.label(), self.code.label());
        self.emit(Instruction::Jump { to: test.jump() });
        self.code.bind(top);
        self.pass(&count.body, None, exit);
        match &count.step_checkpoint {
            Some(checkpoint) => {
                self.within_checkpoint(checkpoint, |it| {
                    it.step(&checkpoint.body, count, (limit, step), top)
                });
            }
            None => self.step(expr, count, (limit, step), top),
        }
        self.code.bind(test);
        self.test_count(expr, count.counter, (limit, step), top);
        self.end_loop(None, dst);
    }

    fn start_count<'e>(&mut self, expr: &Expr, count: &'e Count) -> (Bound<'e>, Bound<'e>) {
        let state = self.frame.state(2);
        let mark = self.frame.mark();
        let start = if count.reevaluates {
            None
        } else {
            Some(self.lasting_value(&count.start, [&count.limit, &count.step]))
        };
        if start.is_none() {
            self.write_expr(expr, count.counter, &count.start, Source::Spent);
        }
        let limit = self.bound(&count.limit, count.reevaluates, state);
        let step = match immediate(&count.step) {
            Some(step) => Bound::Held(step),
            None => self.bound(&count.step, count.reevaluates, state.plus(1)),
        };
        if let Some(start) = start {
            self.at(expr).write(count.counter, start, Source::Spent);
        }
        self.frame.release(mark);
        (limit, step)
    }

    fn bound<'e>(&mut self, expr: &'e Expr, reevaluates: bool, state: Reg) -> Bound<'e> {
        if reevaluates {
            let register = self.held_in_register(expr);
            return register.map_or(Bound::Reevaluated(expr), |it| {
                Bound::Held(Right::Register(it))
            });
        }
        self.evaluate_into_variable(expr, state);
        Bound::Held(Right::Register(state))
    }

    fn operand(&mut self, bound: Bound) -> Right {
        match bound {
            Bound::Held(operand) => operand,
            Bound::Reevaluated(expr) => self.right_operand(expr),
        }
    }

    fn counter(&mut self, place: &Expr, counter: Var) -> Reg {
        self.value(&Expr::variable(counter, place.span))
    }

    fn step(&mut self, place: &Expr, count: &Count, (limit, step): (Bound, Bound), top: Label) {
        let mark = self.frame.mark();
        if let (Home::Register(counter), Bound::Held(Right::Register(limit)), Bound::Held(by)) =
            (self.home(count.counter), limit, step)
            && let Some(step) = small_step(by)
        {
            let is_integer = self.variable(count.counter).typing.ty() == Some(Type::Integer);
            let keeps_integers = is_integer || matches!(by, Right::Int(_));
            self.at(place).emit(Instruction::Step {
                keeps_integers,
                step,
                counter,
                limit,
                to: top.jump(),
            });
        }
        let right = self.operand(step);
        let left = self.counter(place, count.counter);
        let dst = if self.conversion(count.counter).is_some() {
            self.frame.scratch(left)
        } else {
            left
        };
        self.at(place)
            .operate(BinaryOp::Add, Left::Kept, Operands { dst, left, right });
        self.write(count.counter, dst, Source::Spent);
        self.frame.release(mark);
    }

    fn test_count(
        &mut self,
        place: &Expr,
        counter: Var,
        (limit, step): (Bound, Bound),
        top: Label,
    ) {
        let mark = self.frame.mark();
        let (step, limit) = (self.operand(step), self.operand(limit));
        let counter = self.counter(place, counter);
        let up = Test::new(Comparison::LessOrEqual, true);
        let down = Test::new(Comparison::GreaterOrEqual, true);
        self.at(place);
        match step {
            Right::Int(..0) | Right::Float(..0.0) => self.compare(down, counter, limit, top),
            Right::Int(_) | Right::Float(_) => self.compare(up, counter, limit, top),
            Right::Register(step) => {
                let (descending, end) = (self.code.label(), self.code.label());
                let is_negative = Test::new(Comparison::GreaterOrEqual, false);
                self.compare(is_negative, step, Right::Int(0), descending);
                self.compare(up, counter, limit, top);
                self.cold(descending, end, |it| it.compare(down, counter, limit, top));
                self.code.bind(end);
            }
        }
        self.frame.release(mark);
    }

    pub fn each(&mut self, expr: &Expr, each: &Each, dst: Option<Reg>) {
        let state = self.frame.state(3);
        let passes = state.plus(2);
        let holds_source = self.start_walk(&each.source, state);
        for var in [each.item].into_iter().chain(each.counter) {
            if matches!(self.home(var), Home::Cell(_)) && self.is_declared_by_binding(var) {
                self.emit(Instruction::LoadNil { dst: passes });
                self.write_new(var, passes);
            }
        }
        if each.counter.is_some() {
            self.load(&Value::Int(0), passes);
        }
        let exit = self.open_exit(each.label, dst);
        let kept = self.start_keeping(each.keeps_value, dst);
        let item = match self.home(each.item) {
            Home::Register(register) if self.conversion(each.item).is_none() => register,
            _ => self.frame.temporary(),
        };
        let top = self.code.label();
        self.emit(Instruction::Jump {
            to: exit.next_pass.jump(),
        });
        self.code.bind(top);
        self.at(expr).write(each.item, item, Source::Spent);
        if let Some(counter) = each.counter {
            self.write(counter, passes, Source::Kept);
            let operands = Operands::in_place(passes, Right::Int(1));
            self.operate(BinaryOp::Add, Left::Kept, operands);
        }
        self.pass(&each.body, kept, exit);
        self.at(&each.source).emit(Instruction::Next {
            state,
            item,
            to: top.jump(),
        });
        self.end_loop(kept, dst);
        if holds_source && self.copies_on_write {
            self.give_nil(Want::Into(state));
        }
    }

    /// Gives whether the walk may hold on to a container.
    fn start_walk(&mut self, source: &Expr, state: Reg) -> bool {
        if let ExprKind::Binary(op @ (BinaryOp::Range | BinaryOp::InclusiveRange), low, high) =
            &source.kind
        {
            self.evaluate_into_variable(low, state.plus(1));
            self.evaluate_into_variable(high, state);
            self.at(source)
                .emit(Instruction::IterateRange { op: *op, state });
            return false;
        }
        self.evaluate_into_variable(source, state);
        self.at(source).emit(Instruction::Iterate { state });
        true
    }
}

fn small_step(step: Right) -> Option<i16> {
    match step {
        Right::Int(step) => i16::try_from(step).ok(),
        Right::Float(step) => (f32::from(step as i16) == step).then_some(step as i16),
        Right::Register(_) => None,
    }
}
