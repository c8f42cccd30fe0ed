//! Calls from Rust into a script: the entry point, callbacks, `eval`.
//!
//! Each runs the machine's loop anew, on registers of its own, so that the arguments of the library
//! function that is waiting stay where they are.

use std::rc::Rc;

use super::Stack;
use super::Vm;
use crate::exception::{FaultKind, Outcome};
use crate::native::{Body, Native, Target};
use crate::stack;
use crate::value::{Closure, Value};

impl Vm {
    /// Calls a script function. A receiver is lent to it, and is back in place however it ends.
    pub fn call_function(
        &mut self,
        closure: &Closure,
        mut receiver: Option<&mut Value>,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Outcome<Value> {
        let mut registers = self.spare_stacks.pop().unwrap_or_default();
        let lent = receiver.as_mut().map_or(Value::Unset, |it| it.take());
        let count = registers.start(lent, arguments);
        let outcome = self.run_on(&mut registers, closure, count);
        let lent = registers.finish();
        if let Some(receiver) = receiver {
            *receiver = lent;
        }
        self.spare_stacks.push(registers);
        outcome
    }

    /// Calls any value as a script would.
    pub fn call(
        &mut self,
        callee: &Value,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Outcome<Value> {
        if let Value::Function(closure) = callee {
            return self.call_function(closure, None, arguments);
        }
        let mut arguments = std::iter::once(callee.clone()).chain(arguments).collect();
        let target = self.semantics().call(self, &mut arguments)?;
        self.call_target(target, &mut arguments)
    }

    pub fn call_native(&mut self, native: &Native, arguments: &mut Vec<Value>) -> Outcome<Value> {
        match native.body {
            Body::Direct(body) => body(self, arguments),
            Body::Dispatch(body) => {
                let target = body(self, arguments)?;
                self.call_target(target, arguments)
            }
        }
    }

    /// Carries out what a dispatch chose.
    pub fn call_target(&mut self, target: Target, arguments: &mut Vec<Value>) -> Outcome<Value> {
        let (closure, is_method): (Rc<Closure>, bool) = match target {
            Target::Done(result) => return Ok(result),
            Target::Native(native) => return stack::grow(|| self.call_native(native, arguments)),
            Target::Function(closure) => (closure, false),
            Target::Method(closure) => (closure, true),
        };
        let (first, rest) = arguments.split_first_mut().ok_or(FaultKind::NotCallable)?;
        let receiver = is_method.then_some(first);
        self.call_function(&closure, receiver, rest.iter_mut().map(Value::take))
    }

    fn run_on(&mut self, registers: &mut Stack, closure: &Closure, count: usize) -> Outcome<Value> {
        let floor = self.frames.len();
        self.enter_first(registers, closure, count)?;
        let outer_floor = std::mem::replace(&mut self.floor, floor);
        let execute = self.image.language.execute;
        let outcome = stack::grow(|| execute(self, registers));
        self.floor = outer_floor;
        outcome
    }
}
