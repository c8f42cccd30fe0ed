//! Operators in full, and the building of strings, lists and maps.

use super::{Stack, Vm, arithmetic};
use crate::bytecode::{Const, Left, Operands, Reg, Test};
use crate::exception::Outcome;
use crate::semantics::FastPaths;
use crate::tree::{BinaryOp, UnaryOp};
use crate::value::{Table, Value};

/// The scratch text is let go once it has grown past this.
const LONGEST_SPARE_TEXT: usize = 1 << 16;

impl Vm {
    #[inline]
    pub(super) fn binary<F: FastPaths>(
        &mut self,
        stack: &mut Stack,
        op: BinaryOp,
        left_use: Left,
        Operands { dst, left, right }: Operands<Value>,
    ) -> Outcome<()> {
        let mut digits = itoa::Buffer::new();
        let mut text = String::new();
        let tail = match &right {
            _ if op != BinaryOp::Add => None,
            Value::Str(text) => Some(text.as_str()),
            Value::Int(number) if F::JOINS_INTEGERS => Some(digits.format(*number)),
            other if F::JOINS_ANYTHING && stack[left].as_str().is_some() => {
                text = std::mem::take(&mut self.spare_text);
                self.semantics().append_text(self, other, &mut text)?;
                Some(text.as_str())
            }
            _ => None,
        };
        let result = if let (Value::Str(head), Some(tail)) = (&mut stack[left], tail) {
            if matches!(left_use, Left::Kept | Left::Whole) && dst != left {
                Value::Str(self.join_text(head, tail)?)
            } else {
                self.extend_text(head, tail)?;
                stack.take(left)
            }
        } else if let Some(result) = arithmetic::binary_of_others::<F>(op, &stack[left], &right) {
            result
        } else if left_use == Left::Updated || (dst == left && grows::<F>(op, &stack[left], &right))
        {
            if stack[left].is_shared() {
                self.release_temporaries(stack);
            }
            return self.semantics().update(self, op, &mut stack[left], right);
        } else {
            self.semantics().binary(self, op, &stack[left], &right)?
        };
        stack.set(dst, result);
        if F::JOINS_ANYTHING {
            self.keep_spare_text(text);
        }
        Ok(())
    }

    pub(super) fn unary(&mut self, op: UnaryOp, operand: &Value) -> Outcome<Value> {
        match op {
            UnaryOp::Not => Ok(Value::Bool(!self.semantics().truth(self, operand)?)),
            _ => self.semantics().unary(self, op, operand),
        }
    }

    /// Whether a branch jumps.
    pub(super) fn branch(&mut self, test: Test, left: &Value, right: &Value) -> Outcome<bool> {
        Ok(self.semantics().compare(self, test.op, left, right)? == test.expected)
    }

    /// Asks about a value, or about what it wraps.
    pub(super) fn unwrapped_is(&self, value: &Value, holds: impl Fn(&Value) -> bool) -> bool {
        let content = match value {
            Value::Object(_) => self.semantics().unwrapped(value),
            _ => None,
        };
        holds(content.as_ref().unwrap_or(value))
    }

    pub(super) fn interpolate(
        &mut self,
        stack: &mut Stack,
        first: Reg,
        count: usize,
    ) -> Outcome<Value> {
        let mut text = std::mem::take(&mut self.spare_text);
        let mut head = None;
        for part in stack.take_run(first, count) {
            match part {
                // The script may be building this text, so it is not copied.
                Value::Str(part) if part.is_long() && text.is_empty() && head.is_none() => {
                    head = Some(part)
                }
                Value::Str(part) => self.push_text(&mut text, &part)?,
                Value::Int(number) => text.push_str(itoa::Buffer::new().format(number)),
                other => self.semantics().append_text(self, &other, &mut text)?,
            }
        }
        let result = match head {
            Some(head) => self.join_text(&head, &text)?.into(),
            None if text.len() > LONGEST_SPARE_TEXT => {
                self.spend(text.len())?;
                return Ok(text.into());
            }
            None => self.copy_text(&text)?,
        };
        self.keep_spare_text(text);
        Ok(result)
    }

    #[inline]
    fn keep_spare_text(&mut self, mut text: String) {
        if (1..=LONGEST_SPARE_TEXT).contains(&text.capacity()) {
            text.clear();
            self.spare_text = text;
        }
    }

    pub(super) fn new_map(&self, stack: &mut Stack, first: Reg, count: usize) -> Value {
        let mut table = Table::with_capacity(self.key_match, count / 2);
        let mut parts = stack.take_run(first, count);
        while let (Some(key), Some(value)) = (parts.next(), parts.next()) {
            table.insert(key, value);
        }
        Value::map(table)
    }

    #[inline]
    pub(super) fn new_record(&self, stack: &mut Stack, first: Reg, keys: Const) -> Value {
        let Value::List(keys) = self.image.constant(keys) else {
            unreachable!("the compiler gives a record a list of keys");
        };
        let keys = keys.items();
        let values = stack.take_run(first, keys.len());
        let entries = keys.iter().map(super::raw::duplicate).zip(values).collect();
        Value::map(Table::from_distinct(self.key_match, entries))
    }
}

/// Whether `left = left op right` means the same as `left op= right`, which copies nothing.
#[inline]
fn grows<F: FastPaths>(op: BinaryOp, left: &Value, right: &Value) -> bool {
    let are_alike = matches!(
        (left, right),
        (Value::List(_), Value::List(_)) | (Value::Map(_), Value::Map(_))
    );
    F::COPIES_ON_WRITE && op == BinaryOp::Add && are_alike
}
