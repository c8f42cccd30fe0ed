//! Equality and order.

use foldhash::HashSet;
use rethrow_core::exception::Outcome;
use rethrow_core::tree::Comparison;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::numbers::{as_number, number};

pub(super) fn compare(vm: &mut Vm, op: Comparison, left: &Value, right: &Value) -> Outcome<bool> {
    if op.is_ordering() {
        return Ok(op.holds(number(left)?.partial_cmp(&number(right)?)));
    }
    Ok(equal(vm, left, right)? != (op == Comparison::NotEqual))
}

fn equal(vm: &mut Vm, left: &Value, right: &Value) -> Outcome<bool> {
    if let (Some(left), Some(right)) = (as_number(left), as_number(right)) {
        return Ok(left == right);
    }
    let mut contents = Contents::default();
    if !contents.may_be_equal(left, right) {
        return Ok(false);
    }
    while let Some((left, right)) = contents.pending.pop() {
        if !contents.items_may_be_equal(vm, &left, &right)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Compares lists and dictionaries without recursion. Each pair is looked into once, so a cycle
/// ends, and is equal unless a difference turns up elsewhere.
#[derive(Default)]
struct Contents {
    pending: Vec<(Value, Value)>,
    seen: HashSet<(Option<usize>, Option<usize>)>,
}

impl Contents {
    /// Items must have the same type to be equal.
    fn may_be_equal(&mut self, left: &Value, right: &Value) -> bool {
        let same_length = match (left, right) {
            (Value::Float(left), Value::Float(right)) => return left == right,
            (Value::List(left), Value::List(right)) => left.len() == right.len(),
            (Value::Map(left), Value::Map(right)) => left.len() == right.len(),
            _ => return left.is_same(right),
        };
        if same_length && self.seen.insert((left.address(), right.address())) {
            self.pending.push((left.clone(), right.clone()));
        }
        same_length
    }

    fn items_may_be_equal(&mut self, vm: &mut Vm, left: &Value, right: &Value) -> Outcome<bool> {
        Ok(match (left, right) {
            (Value::List(left), Value::List(right)) => {
                vm.spend(left.len())?;
                let (left, right) = (left.items(), right.items());
                let mut pairs = left.iter().zip(right.iter());
                pairs.all(|(left, right)| self.may_be_equal(left, right))
            }
            (Value::Map(left), Value::Map(right)) => {
                vm.spend(left.len())?;
                let (left, right) = (left.table(), right.table());
                left.iter().all(|(key, left)| {
                    let right = right.get(key);
                    right.is_some_and(|right| self.may_be_equal(left, right))
                })
            }
            _ => false,
        })
    }
}
