//! Blocks, branches, and the ways of leaving them.

use super::assembler::Label;
use super::expr::Want;
use super::function::Compiler;
use crate::bytecode::{Instruction, Reg, RegionId};
use crate::exception::FinallyReason;
use crate::tree::{Block, Expr, If, LabelId, Typing};

/// A loop or block that a `Break` or `Continue` can name.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    id: LabelId,
    pub end: Label,
    pub next_pass: Label,
    dst: Option<Reg>,
    open_finallies: usize,
    region: Option<RegionId>,
}

impl Compiler<'_> {
    pub fn open_exit(&mut self, id: LabelId, dst: Option<Reg>) -> Exit {
        let exit = Exit {
            id,
            end: self.code.label(),
            next_pass: self.code.label(),
            dst,
            open_finallies: self.open_finallies,
            region: self.site.region,
        };
        self.exits.push(exit);
        exit
    }

    pub fn close_exit(&mut self) {
        if let Some(exit) = self.exits.pop() {
            self.code.join(exit.end);
        }
    }

    pub fn block(&mut self, block: &Block, want: Want) {
        let Some(id) = block.label else {
            return self.items(block, want);
        };
        self.with_destination(want, |it, dst| {
            it.open_exit(id, dst);
            it.items(block, dst.into());
            it.close_exit();
        });
    }

    fn items(&mut self, block: &Block, want: Want) {
        let outer = self.site.statement;
        for (index, item) in block.items.iter().enumerate() {
            self.site.statement = item.span.start;
            let is_result = block.yields && index + 1 == block.items.len();
            self.evaluate(item, if is_result { want } else { Want::Nothing });
        }
        self.site.statement = outer;
        if !block.yields || block.items.is_empty() {
            self.give_nil(want);
        }
    }

    pub fn choice(&mut self, choice: &If, want: Want) {
        let end = self.code.label();
        let has_more = choice.otherwise.is_some() || want != Want::Nothing;
        for (index, branch) in choice.branches.iter().enumerate() {
            let next = self.code.label();
            let outer = self.site.statement;
            if index > 0 {
                self.site.statement = branch.condition.span.start;
            }
            self.branch(&branch.condition, false, next);
            self.evaluate(&branch.body, want);
            self.site.statement = outer;
            if has_more || index + 1 < choice.branches.len() {
                self.jump(end);
            }
            self.code.join(next);
        }
        self.evaluate_or_nil(choice.otherwise.as_ref(), want);
        self.code.join(end);
    }

    pub fn evaluate_or_nil(&mut self, expr: Option<&Expr>, want: Want) {
        match expr {
            Some(expr) => self.evaluate(expr, want),
            None => self.give_nil(want),
        }
    }

    fn exit_named(&self, id: LabelId) -> Exit {
        let exit = self.exits.iter().rfind(|exit| exit.id == id);
        *exit.expect("the lowering puts a break or continue inside what it names")
    }

    pub fn break_out(&mut self, id: LabelId, value: Option<&Expr>) {
        let exit = self.exit_named(id);
        match (value, exit.dst) {
            (Some(value), Some(dst)) => self.evaluate_into_variable(value, dst),
            (value, dst) => self.evaluate_or_nil(value, dst.into()),
        }
        self.jump_out(exit, exit.end, FinallyReason::Break);
    }

    pub fn continue_loop(&mut self, id: LabelId) {
        let exit = self.exit_named(id);
        self.jump_out(exit, exit.next_pass, FinallyReason::Continue);
    }

    /// A jump is judged by the regions of the instruction that it lands on. The next one may lie
    /// in a `try` that starts here, or outside one that ends here, so the label gets its own.
    pub fn place_label(&mut self, id: LabelId) {
        let label = self.label_of(id);
        self.code.bind_entry(label);
        if self.survey.has_finally || (self.survey.has_try && self.survey.has_subroutines) {
            let (dst, src) = (Reg::RECEIVER, Reg::RECEIVER);
            self.emit(Instruction::Copy { dst, src });
        }
    }

    pub fn goto(&mut self, id: LabelId) {
        let label = self.label_of(id);
        if self.open_finallies > 0 {
            self.leave(FinallyReason::Goto);
        }
        self.jump(label);
    }

    /// As for a label, a jump that leaves a FINALLY first lands in the regions of its loop.
    fn jump_out(&mut self, exit: Exit, to: Label, reason: FinallyReason) {
        let region = self.site.region;
        if self.open_finallies > exit.open_finallies {
            let landing = self.code.label();
            self.leave(reason);
            self.jump(landing);
            self.code.bind(landing);
            self.site.region = exit.region;
        }
        self.jump(to);
        self.site.region = region;
    }

    /// Runs each FINALLY that the next instruction leaves.
    fn leave(&mut self, reason: FinallyReason) {
        let value = None;
        self.emit(Instruction::Leave { reason, value });
    }

    /// Compiles a statement whose state must outlast a GOSUB that runs the same statement again.
    pub fn keeping_state(&mut self, compile: impl FnOnce(&mut Self)) {
        let outer = self.open_state;
        self.open_state = outer.or(Some(self.frame.state(0)));
        compile(self);
        self.open_state = outer;
    }

    pub fn gosub(&mut self, id: LabelId) {
        let end = self.frame.state(0);
        let first = self.open_state.unwrap_or(end);
        let count = (end.index() - first.index()) as u32;
        let to = self.label_of(id).jump();
        self.emit(Instruction::Gosub { first, count, to });
    }

    pub fn return_from_subroutine(&mut self, label: Option<LabelId>) {
        if self.open_finallies > 0 {
            self.leave(FinallyReason::Return);
        }
        let label = label.map(|id| self.label_of(id));
        let Some(label) = label.filter(|_| self.survey.has_finally) else {
            let to = label.map(Label::jump);
            return self.emit(Instruction::EndSubroutine { to });
        };
        let onward = self.code.label();
        self.emit(Instruction::EndSubroutine {
            to: Some(onward.jump()),
        });
        let entered = self.code.enter_cold();
        self.code.bind(onward);
        self.leave(FinallyReason::Goto);
        self.jump(label);
        self.code.leave_cold(entered);
    }

    pub fn return_from_function(&mut self, expr: &Expr, value: Option<&Expr>) {
        match (value, self.function.result) {
            (Some(value), Typing::Converted(ty)) if self.static_type(value) != Some(ty) => {
                let src = self.value(value);
                // Nothing reads a variable again once its function returns, unless a FINALLY runs.
                let is_free = !self.survey.has_finally && src != Reg::RECEIVER;
                let dst = if is_free {
                    src
                } else {
                    self.frame.scratch(src)
                };
                self.at(expr).emit(Instruction::Convert { ty, dst, src });
                self.return_register(dst);
            }
            _ => self.evaluate_or_nil(value, Want::Return),
        }
    }

    pub fn return_register(&mut self, value: Reg) {
        let may_leave_finally =
            self.open_finallies > 0 || (self.survey.has_finally && self.survey.has_subroutines);
        // Returning empties the register, but a FINALLY may read a variable and a caller its loan.
        let is_needed = may_leave_finally || value == Reg::RECEIVER;
        let src = if is_needed {
            self.frame.scratch(value)
        } else {
            value
        };
        self.copy(src, value);
        if may_leave_finally {
            self.emit(Instruction::Leave {
                reason: FinallyReason::Return,
                value: Some(src),
            });
        }
        if self.survey.has_traps {
            self.emit(Instruction::DropHandlers);
        }
        self.emit(Instruction::Return { src });
    }
}
