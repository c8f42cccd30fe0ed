//! Patterns and the arms of a match. A test goes on if it matches, and jumps if it fails.

use super::assembler::Label;
use super::expr::Want;
use super::function::Compiler;
use super::operators::Right;
use crate::bytecode::{Instruction, Loan, Reg, RegionKind, Source, Test};
use crate::native::Native;
use crate::stack;
use crate::tree::{Comparison, Expr, Match, Method, PartAccess, Pattern};
use crate::value::Value;

impl<'a> Compiler<'a> {
    pub fn matching(&mut self, choice: &Match, want: Want) {
        let (mut tests, mut binds) = (Vec::new(), false);
        for arm in &choice.arms {
            arm.pattern.for_each_binding(&mut |_| binds = true);
            arm.pattern
                .for_each_expr(&mut |operand| tests.push(operand));
            tests.extend(&arm.guard);
        }

        let register = if binds {
            None
        } else {
            self.unchanged_register(&choice.subject, tests)
        };
        let subject = register.unwrap_or_else(|| {
            let state = self.frame.state(1);
            self.evaluate_into_variable(&choice.subject, state);
            state
        });
        let end = self.code.label();
        for arm in &choice.arms {
            let next = self.code.label();
            self.at_span(arm.span).test_arm(
                subject,
                &arm.pattern,
                arm.guard.as_ref(),
                choice.forgiving,
                next,
            );
            self.evaluate(&arm.body, want);
            self.jump(end);
            self.code.join(next);
        }
        self.evaluate_or_nil(choice.otherwise.as_ref(), want);
        self.code.join(end);
    }

    pub fn test_arm(
        &mut self,
        subject: Reg,
        pattern: &Pattern,
        guard: Option<&Expr>,
        forgiving: bool,
        fail: Label,
    ) {
        let test = |it: &mut Self| {
            it.test(subject, pattern, fail);
            if let Some(guard) = guard {
                it.branch(guard, false, fail);
            }
        };
        let can_fail = guard.is_some() || !matches!(pattern, Pattern::Any | Pattern::Bind(_));
        if forgiving && can_fail {
            self.protected(RegionKind::Test, fail, test)
        } else {
            test(self)
        }
    }

    fn test(&mut self, subject: Reg, pattern: &Pattern, fail: Label) {
        let mark = self.frame.mark();
        stack::grow(|| match pattern {
            Pattern::Any => {}
            Pattern::Bind(var) if self.is_declared_by_binding(*var) => {
                self.write_new(*var, subject)
            }
            Pattern::Bind(var) => self.write(*var, subject, Source::Kept),
            Pattern::Compare(op, operand) => self.test_against(subject, *op, operand, fail),
            Pattern::Between(low, high) => {
                self.test_against(subject, Comparison::GreaterOrEqual, low, fail);
                self.test_against(subject, Comparison::LessOrEqual, high, fail);
            }
            Pattern::Sequence { items, open } => self.test_sequence(subject, items, *open, fail),
            Pattern::Entries(entries) => self.test_entries(subject, entries, fail),
            Pattern::Either(choices) => self.test_either(subject, choices, fail),
            Pattern::Extract {
                test,
                arguments,
                parts,
            } => self.test_extract(subject, test, arguments, parts, fail),
        });
        self.frame.release(mark);
    }

    fn test_against(&mut self, subject: Reg, op: Comparison, operand: &Expr, fail: Label) {
        let right = self.right_operand(operand);
        self.at(operand)
            .compare(Test::new(op, false), subject, right, fail);
    }

    fn test_either(&mut self, subject: Reg, choices: &[Pattern], fail: Label) {
        let Some((last, others)) = choices.split_last() else {
            return self.jump(fail);
        };
        let matched = self.code.label();
        for choice in others {
            let next = self.code.label();
            self.test(subject, choice, next);
            self.jump(matched);
            self.code.bind(next);
        }
        self.test(subject, last, fail);
        self.code.bind(matched);
    }

    fn test_sequence(&mut self, subject: Reg, items: &[Pattern], open: bool, fail: Label) {
        let op = if open {
            Comparison::GreaterOrEqual
        } else {
            Comparison::Equal
        };
        self.test_length(subject, op, items.len(), fail);
        for (index, item) in (0..).zip(items) {
            let key = Expr::constant(Value::Int(index), self.site.span);
            self.test_part(subject, &self.part_access().item, &key, item, fail);
        }
    }

    fn test_entries(&mut self, subject: Reg, entries: &[(Expr, Pattern)], fail: Label) {
        self.test_length(subject, Comparison::Equal, entries.len(), fail);
        for (key, pattern) in entries {
            self.test_part(subject, &self.part_access().entry, key, pattern, fail);
        }
    }

    fn part_access(&self) -> &'a PartAccess {
        let access = self.linkage.program.part_access.as_ref();
        access.expect("a lowering that uses these patterns says how to take a subject apart")
    }

    fn test_length(&mut self, subject: Reg, op: Comparison, length: usize, fail: Label) {
        let base = self.frame.temporary();
        self.copy(base, subject);
        self.call_method(&self.part_access().length, Loan::None, base, 0, base);
        self.compare(Test::new(op, false), base, Right::Int(length as i32), fail);
    }

    fn test_part(
        &mut self,
        subject: Reg,
        method: &Method,
        key: &Expr,
        pattern: &Pattern,
        fail: Label,
    ) {
        let mark = self.frame.mark();
        let base = self.frame.temporary();
        self.copy(base, subject);
        self.fresh_value(key);
        self.call_method(method, Loan::None, base, 1, base);
        self.test(base, pattern, fail);
        self.frame.release(mark);
    }

    fn test_extract(
        &mut self,
        subject: Reg,
        test: &'static Native,
        arguments: &[Expr],
        parts: &[Pattern],
        fail: Label,
    ) {
        let found = self.frame.temporary();
        self.copy(found, subject);
        self.run_of(arguments);
        self.call_native(test, found, 1 + arguments.len(), found);
        self.emit(Instruction::JumpIfBool {
            expected: false,
            src: found,
            to: fail.jump(),
        });
        let part = self.frame.temporary();
        for (index, pattern) in (0..).zip(parts) {
            self.load(&Value::Int(index), part);
            self.emit(Instruction::GetIndex {
                spends_object: false,
                dst: part,
                object: found,
                key: part,
            });
            self.test(part, pattern, fail);
        }
    }
}
