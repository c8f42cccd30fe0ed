//! Entering calls. A script's call never recurses on the Rust stack.
//!
//! The functions that carry out a call give the instruction to go on with: the callee's first, or
//! the caller's next if the call is already over.

use std::rc::Rc;

use super::raw::{self, Cursor};
use super::{CallFrame, Stack, Vm, access, registers};
use crate::bytecode::{Loan, MethodSite, Reg, Routine, RoutineId};
use crate::exception::{Fault, FaultKind, Outcome, Raise};
use crate::native::{Body, Native, Target};
use crate::value::{Closure, Value};

/// A call that is about to be made. The callee or the receiver is at `base`, before the arguments.
#[derive(Clone, Copy)]
struct Pending {
    base: Reg,
    count: usize,
    result: Reg,
    loan: Loan,
}

impl Vm {
    /// A `Call` for which there is room, depth and fuel.
    #[inline(always)]
    pub(super) fn enter_directly(
        &mut self,
        stack: &mut Stack,
        caller: Cursor,
        id: RoutineId,
        base: Reg,
        result: Reg,
    ) -> Option<Cursor> {
        let routine = self.image.routine(id);
        if self.fuel <= 0
            || self.frames.len() >= self.most_frames
            || !stack.has_room(base, routine.registers)
        {
            return None;
        }
        self.fuel -= 1;
        stack.base += base.index();
        self.frames.push(CallFrame {
            caller,
            routine: id,
            registers: routine.registers as u32,
            base,
            result,
            has_constant_receiver: false,
            is_known: false,
        });
        Some(Cursor::start_of(routine))
    }

    /// A `Call`, in full.
    pub(super) fn call_routine(
        &mut self,
        stack: &mut Stack,
        id: RoutineId,
        base: Reg,
        result: Reg,
    ) -> Outcome<Cursor> {
        let routine = Rc::clone(self.image.routine(id));
        let call = Pending::plain(base, routine.parameters, result);
        self.enter(stack, &routine, &[], call)
    }

    /// Enters the first call of a run.
    #[inline]
    pub(super) fn enter_first(
        &mut self,
        stack: &mut Stack,
        closure: &Closure,
        count: usize,
    ) -> Outcome<()> {
        let call = Pending::plain(Reg::RECEIVER, count, Reg::RECEIVER);
        self.cursor = self.enter(stack, &closure.routine, &closure.captures, call)?;
        Ok(())
    }

    #[inline(never)]
    pub(super) fn call_value(
        &mut self,
        stack: &mut Stack,
        base: Reg,
        count: usize,
        result: Reg,
    ) -> Outcome<Cursor> {
        let call = Pending::plain(base, count, result);
        match std::mem::replace(&mut stack[base], Value::Unset) {
            Value::Function(closure) => {
                self.enter(stack, &closure.routine, &closure.captures, call)
            }
            other => {
                stack[base] = other;
                self.dispatch(stack, call, count + 1, |vm, arguments| {
                    vm.semantics().call(vm, arguments)
                })
            }
        }
    }

    #[inline(always)]
    pub(super) fn call_native_site(
        &mut self,
        stack: &mut Stack,
        site: u32,
        base: Reg,
        result: Reg,
    ) -> Outcome<Cursor> {
        let site = self.image.natives[site as usize];
        let call = Pending::plain(base, 0, result);
        self.run_native(stack, site.native, call, site.arguments)
    }

    #[inline(never)]
    pub(super) fn call_method(
        &mut self,
        stack: &mut Stack,
        site: u32,
        loan: Loan,
        base: Reg,
        result: Reg,
    ) -> Outcome<Cursor> {
        let index = site as usize;
        let loan = match loan {
            Loan::Passed if self.has_constant_receiver() => Loan::Constant,
            other => other,
        };
        let count = self.image.methods[index].arguments;
        let call = Pending {
            base,
            count,
            result,
            loan,
        };
        if loan == Loan::Locked {
            let site = Rc::clone(&self.image.methods[index]);
            self.semantics()
                .check_locked_call(self, &site.method, stack.run(base, count + 1))?;
        }
        match resolve(&self.image.methods[index], &stack[base]) {
            Resolved::Closure(closure) => {
                self.enter(stack, &closure.routine, &closure.captures, call)
            }
            Resolved::Routine(id) => {
                let routine = Rc::clone(self.image.routine(id));
                self.enter(stack, &routine, &[], call)
            }
            Resolved::Native(native) => self.run_native(stack, native, call, count + 1),
            Resolved::Open => self.dispatch(stack, call, count + 1, |vm, arguments| {
                let site = Rc::clone(&vm.image.methods[index]);
                vm.semantics().method(vm, &site.method, arguments)
            }),
        }
    }

    /// Calls a native with `length` registers from the base.
    #[inline(always)]
    fn run_native(
        &mut self,
        stack: &mut Stack,
        native: &Native,
        call: Pending,
        length: usize,
    ) -> Outcome<Cursor> {
        if native.mutates {
            check_mutation(native, call.loan)?;
            if length > 0 && stack[call.base].is_shared() {
                self.release_temporaries(stack);
            }
        }
        let body = match native.body {
            Body::Direct(body) => body,
            Body::Dispatch(body) => return self.dispatch(stack, call, length, body),
        };
        let arguments = stack.run_mut(call.base, length);
        let mut result = body(self, arguments)?;
        registers::clear(&mut arguments[usize::from(call.is_lent())..]);
        stack.set(call.result, raw::take(&mut result));
        std::mem::forget(result);
        Ok(self.cursor.next())
    }

    /// Lets the dialect choose what to call, and with what.
    #[inline(never)]
    fn dispatch(
        &mut self,
        stack: &mut Stack,
        call: Pending,
        length: usize,
        choose: impl FnOnce(&mut Self, &mut Vec<Value>) -> Outcome<Target>,
    ) -> Outcome<Cursor> {
        let mut arguments = std::mem::take(&mut self.spare_arguments);
        arguments.extend(stack.take_run(call.base, length));
        let target = choose(self, &mut arguments)
            .and_then(|target| self.follow(target, &mut arguments, call.loan));
        let count = arguments.len().saturating_sub(1);
        // One more, for a function whose registers start after a receiver that is on loan.
        stack.make_room(call.base, count + 2);
        let skipped = usize::from(matches!(target, Ok(Target::Function(_))));
        let mut rest = arguments.drain(..);
        stack.set(call.base, rest.next().unwrap_or_default());
        if let Ok(Target::Function(_) | Target::Method(_)) = target {
            let registers = stack.run_mut(call.base.plus(1 + skipped), count);
            for (register, value) in registers.iter_mut().zip(&mut rest) {
                *register = value;
            }
        }
        drop(rest);
        self.spare_arguments = arguments;
        match target? {
            Target::Method(closure) => {
                let call = Pending { count, ..call };
                self.enter(stack, &closure.routine, &closure.captures, call)
            }
            Target::Function(closure) => {
                let base = call.base.plus(1);
                stack.set(base, Value::Unset);
                let call = Pending::plain(base, count, call.result);
                self.enter(stack, &closure.routine, &closure.captures, call)
            }
            Target::Done(result) => {
                stack.set(call.result, result);
                Ok(self.cursor.next())
            }
            Target::Native(_) => unreachable!("natives have been followed to their end"),
        }
    }

    /// Calls natives until one gives a result or chooses a script's function.
    fn follow(
        &mut self,
        mut target: Target,
        arguments: &mut Vec<Value>,
        loan: Loan,
    ) -> Outcome<Target> {
        while let Target::Native(native) = target {
            check_mutation(native, loan)?;
            self.spend(0)?;
            target = match native.body {
                Body::Direct(body) => Target::Done(body(self, arguments)?),
                Body::Dispatch(body) => body(self, arguments)?,
            };
        }
        Ok(target)
    }

    #[inline(always)]
    fn enter(
        &mut self,
        stack: &mut Stack,
        routine: &Routine,
        captures: &[Value],
        call: Pending,
    ) -> Outcome<Cursor> {
        if self.frames.len() >= self.most_frames {
            return Err(self.too_deep());
        }
        self.spend(0)?;
        if !stack.has_room(call.base, routine.registers) {
            self.reserve_values(routine.registers)?;
            stack.make_room(call.base, routine.registers);
        }
        if call.count != routine.parameters || routine.gathers_rest {
            fit_arguments(stack, routine, call)?;
        }
        if !captures.is_empty() {
            let registers = stack.run_mut(call.base.plus(1 + routine.parameters), captures.len());
            for (register, cell) in registers.iter_mut().zip(captures) {
                raw::overwrite(register, raw::duplicate(cell));
            }
        }
        stack.base += call.base.index();
        self.frames.push(CallFrame {
            caller: self.cursor,
            routine: routine.id,
            registers: routine.registers as u32,
            base: call.base,
            result: call.result,
            has_constant_receiver: call.loan == Loan::Constant,
            is_known: false,
        });
        Ok(Cursor::start_of(self.own(routine)))
    }

    /// The cursor may point only into code that this machine keeps alive.
    #[inline(always)]
    fn own<'a>(&self, routine: &'a Routine) -> &'a Routine {
        let is_own = std::ptr::eq(&**self.image.routine(routine.id), routine);
        assert!(
            is_own,
            "a function is called only on the machine that made it"
        );
        routine
    }
}

impl Pending {
    #[inline(always)]
    fn plain(base: Reg, count: usize, result: Reg) -> Self {
        Self {
            base,
            count,
            result,
            loan: Loan::None,
        }
    }

    #[inline(always)]
    fn is_lent(self) -> bool {
        self.loan != Loan::None
    }
}

enum Resolved {
    Closure(Rc<Closure>),
    Routine(RoutineId),
    Native(&'static Native),
    Open,
}

#[inline(always)]
fn resolve(site: &MethodSite, receiver: &Value) -> Resolved {
    match receiver {
        Value::Object(_) => return Resolved::Open,
        Value::Map(map) if site.method.searches_map => {
            let table = map.table();
            let slot = access::field_slot(&table, &site.key, &site.hint);
            match slot.and_then(|slot| table.entry_at(slot)) {
                Some((_, Value::Function(closure))) if closure.routine.accepts(site.arguments) => {
                    return Resolved::Closure(Rc::clone(closure));
                }
                Some(_) => return Resolved::Open,
                None => {}
            }
        }
        _ => {}
    }
    match (site.routine, site.method.native) {
        (Some(routine), _) => Resolved::Routine(routine),
        (None, Some(native)) => Resolved::Native(native),
        (None, None) => Resolved::Open,
    }
}

#[inline(always)]
fn check_mutation(native: &Native, loan: Loan) -> Outcome<()> {
    if native.mutates && loan == Loan::Constant {
        return Err(FaultKind::ReadOnlyReceiver.about(native.name));
    }
    Ok(())
}

/// Marks the missing arguments as unset, and gathers the rest into a list.
#[inline(never)]
fn fit_arguments(stack: &mut Stack, routine: &Routine, call: Pending) -> Outcome<()> {
    if !routine.accepts(call.count) {
        return Err(wrong_arity(routine, call.count));
    }
    let first = call.base.plus(1);
    let named = routine.parameters - usize::from(routine.gathers_rest);
    for missing in call.count..named {
        stack.set(first.plus(missing), Value::Unset);
    }
    if routine.gathers_rest {
        let rest = stack
            .take_run(first.plus(named), call.count.saturating_sub(named))
            .collect();
        stack.set(first.plus(named), Value::list(rest));
    }
    Ok(())
}

#[cold]
fn wrong_arity(routine: &Routine, count: usize) -> Raise {
    let needed = if count < routine.required {
        routine.required
    } else {
        routine.parameters
    };
    let operands = [
        routine.name.clone().into(),
        (needed as i64).into(),
        (count as i64).into(),
    ];
    Fault::new(FaultKind::Arity).with_operands(operands).into()
}
