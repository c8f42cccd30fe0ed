//! Branches, returns, and the instructions that push, pop and resume.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{
    Arm, Comparison, Expr, ExprKind, LocalId, Match, Pattern, Resume, Resumption, Var,
};

use super::function::{Block, Lowerer, variable};
use super::instruction::unknown_opcode;
use super::operand::{exactly, expected, wrong_count};
use super::types::{self, Class};
use super::{Checked, FORGED_TOKEN, unknown};
use crate::il::ast::{Instruction, Operand, OperandKind, Word};
use crate::il::library::memory;

impl Lowerer<'_, '_> {
    pub fn control(&mut self, instruction: &Instruction) -> Checked<Expr> {
        let span = instruction.span;
        match instruction.opcode.text {
            "br" => self.branch(&exactly::<1>(instruction)?[0]),
            "cbr" => {
                let [condition, then, otherwise] = exactly(instruction)?;
                let condition = self.value(condition, Class::Integer)?;
                let zero = Expr::constant(0, span);
                let condition = Expr::compare(Comparison::NotEqual, condition, zero, span);
                let (then, otherwise) = (self.branch(then)?, self.branch(otherwise)?);
                Ok(Expr::either(condition, then, otherwise, span))
            }
            "switch.i32" => self.switch(instruction),
            "ret" if self.result == Class::Void => {
                exactly::<0>(instruction).map(|_| self.leave(Expr::nil(span), span))
            }
            "ret" => self
                .operands(instruction, [self.result])
                .map(|[value]| self.leave(value, span)),
            "eh.push" => self.push_handler(&exactly::<1>(instruction)?[0], span),
            "eh.pop" => exactly::<0>(instruction).map(|_| Expr::new(ExprKind::PopHandler, span)),
            "eh.entry" => exactly::<0>(instruction).map(|_| Expr::nil(span)),
            "resume.same" => self.resume(Resumption::Same, &exactly::<1>(instruction)?[0], span),
            "resume.next" => self.resume(Resumption::Next, &exactly::<1>(instruction)?[0], span),
            "resume.label" => self.resume_at_block(exactly(instruction)?, span),
            _ => Err(unknown_opcode(instruction.opcode)),
        }
    }

    /// `value` is a register or a literal.
    pub fn leave(&self, value: Expr, span: Span) -> Expr {
        let leave = Expr::returning(Some(value), span);
        if !self.has_alloca {
            return leave;
        }
        let release = Expr::native(&memory::RELEASE_OWN, Vec::new(), span);
        Expr::statements(vec![release, leave], span)
    }

    fn block_named(&self, label: Word) -> Checked<&Block> {
        self.blocks
            .get(label.text)
            .ok_or_else(|| unknown("block", "^", label, self.blocks.keys().copied()))
    }

    fn branch(&mut self, target: &Operand) -> Checked<Expr> {
        let (label, arguments) = target
            .as_target()
            .ok_or_else(|| expected("a block", target))?;
        let block = self.block_named(label)?;
        let (locals, classes): (Vec<LocalId>, Vec<Class>) = block
            .parameters
            .iter()
            .map(|it| (it.local, it.class))
            .unzip();
        let goto = Expr::new(ExprKind::Goto(block.label), target.span);
        let arguments = self.arguments(label, arguments, &classes)?;
        if arguments.is_empty() {
            return Ok(goto);
        }
        let mut steps = self.assign_at_once(&locals, arguments, target.span);
        steps.push(goto);
        Ok(Expr::statements(steps, target.span))
    }

    /// An argument that an earlier assignment would overwrite is saved first.
    fn assign_at_once(
        &mut self,
        parameters: &[LocalId],
        arguments: Vec<Expr>,
        span: Span,
    ) -> Vec<Expr> {
        let (mut saves, mut stores) = (Vec::new(), Vec::new());
        for (index, mut argument) in arguments.into_iter().enumerate() {
            // A block's parameters are numbered in their order.
            if let ExprKind::Variable(Var::Local(read)) = argument.kind
                && parameters[..index].binary_search(&read).is_ok()
            {
                let temporary = self.temporary(saves.len(), span);
                saves.push(Expr::assign(temporary.clone(), argument, span));
                argument = temporary;
            }
            let parameter = Expr::local(parameters[index], span);
            stores.push(Expr::assign(parameter, argument, span));
        }
        saves.append(&mut stores);
        saves
    }

    fn temporary(&mut self, index: usize, span: Span) -> Expr {
        if index == self.temporaries.len() {
            self.temporaries
                .push(self.function.add_local(variable("", span, Class::Void)));
        }
        Expr::local(self.temporaries[index], span)
    }

    fn switch(&mut self, instruction: &Instruction) -> Checked<Expr> {
        let (operands, span) = (&instruction.operands, instruction.span);
        let [subject, default, cases @ ..] = operands.as_slice() else {
            let (opcode, found) = (instruction.opcode.text, operands.len());
            return Err(wrong_count(opcode, "or more operand", 2, found, span));
        };
        let choice = Match {
            subject: self.value(subject, Class::Integer)?,
            otherwise: Some(self.branch(default)?),
            arms: cases
                .iter()
                .map(|case| self.case(case))
                .collect::<Checked<_>>()?,
            forgiving: false,
        };
        Ok(Expr::new(choice, span))
    }

    fn case(&mut self, case: &Operand) -> Checked<Arm> {
        let OperandKind::Case(value, target) = &case.kind else {
            return Err(expected("a case, as in `1 -> ^one`", case));
        };
        let number = Expr::constant(types::integer(*value)?, value.span);
        let pattern = Pattern::Compare(Comparison::Equal, number);
        Ok(Arm::new(pattern, self.branch(target)?, value.span))
    }

    fn push_handler(&mut self, target: &Operand, span: Span) -> Checked<Expr> {
        let Some((label, [])) = target.as_target() else {
            return Err(expected("a handler block, with no arguments", target));
        };
        let block = self.block_named(label)?;
        if !block.is_handler() {
            let error =
                Diagnostic::error(label.span, format!("`^{}` is not a handler", label.text));
            let reason = "its parameters must be `(%err:Error, %tok:ResumeTok)`";
            return Err(error.with_related(block.span, reason).into());
        }
        let entry = block
            .trap_entry
            .unwrap_or_else(|| self.function.add_label(label.text));
        if let Some(block) = self.blocks.get_mut(label.text) {
            block.trap_entry = Some(entry);
        }
        Ok(Expr::new(ExprKind::PushHandler(entry), span))
    }

    fn resume(&mut self, at: Resumption, token: &Operand, span: Span) -> Checked<Expr> {
        if let OperandKind::Register(register) = &token.kind
            && self
                .registers
                .get(register.name.text)
                .is_some_and(|it| it.is_forged)
        {
            let warning =
                Diagnostic::warning(token.span, "no handler of this call received this token")
                    .with_code(FORGED_TOKEN);
            self.findings
                .warnings
                .push(warning.with_label("this will trap with InvalidOperation"));
        }
        let token = Some(self.value(token, Class::Token)?);
        Ok(Expr::new(Resume { at, token }, span))
    }

    fn resume_at_block(&mut self, [token, target]: &[Operand; 2], span: Span) -> Checked<Expr> {
        let branch = self.branch(target)?;
        if let ExprKind::Goto(label) = branch.kind {
            return self.resume(Resumption::Label(label), token, span);
        }
        // The arguments are passed only once the token has proved good.
        let passing = self.function.add_label("");
        let resume = self.resume(Resumption::Label(passing), token, span)?;
        let steps = vec![resume, Expr::new(ExprKind::Label(passing), span), branch];
        Ok(Expr::statements(steps, span))
    }
}
