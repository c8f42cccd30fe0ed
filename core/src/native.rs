//! Library functions written in Rust.

use std::fmt;
use std::rc::Rc;

use crate::exception::{FaultKind, Outcome};
use crate::value::{Closure, Value};
use crate::vm::Vm;

/// The arguments are the native's own, to take or change. A method's first is its receiver.
pub type Direct = fn(&mut Vm, &mut [Value]) -> Outcome<Value>;

/// Chooses what to call, and may rewrite the arguments. The machine then makes the call itself, so
/// a script that recurses this way uses no Rust stack.
pub type Dispatch = fn(&mut Vm, &mut Vec<Value>) -> Outcome<Target>;

#[derive(Clone, Copy)]
pub struct Native {
    /// Unique in its dialect: `dump` shows it, and `translate` knows the function by it.
    pub name: &'static str,
    pub body: Body,
    /// It changes its first argument, in place if it can, so no dead temporary is left holding
    /// that. Calling it on a constant is a `ReadOnlyReceiver` fault.
    pub mutates: bool,
}

#[derive(Clone, Copy)]
pub enum Body {
    Direct(Direct),
    Dispatch(Dispatch),
}

/// What to do with a list of arguments whose first is a receiver or a callee. That one must stay
/// first, since it may be on loan.
pub enum Target {
    /// Call this with all but the first.
    Function(Rc<Closure>),
    /// Call this with the first as its receiver.
    Method(Rc<Closure>),
    /// Call this with all of them.
    Native(&'static Native),
    /// The call is made, with this result.
    Done(Value),
}

impl Native {
    pub const fn new(name: &'static str, body: Direct) -> Self {
        let body = Body::Direct(body);
        Self {
            name,
            body,
            mutates: false,
        }
    }

    pub const fn dispatching(name: &'static str, body: Dispatch) -> Self {
        let body = Body::Dispatch(body);
        Self {
            name,
            body,
            mutates: false,
        }
    }

    pub const fn mutating(mut self) -> Self {
        self.mutates = true;
        self
    }
}

impl fmt::Debug for Native {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// Takes an index into `Reading::host_functions`, and then that function's arguments.
pub static CALL_HOST: Native = Native::new("call_host", Vm::call_host);

/// Gives its argument, or an `Uninitialized` fault if that is unset. For a variable in a register,
/// the compiler makes it one instruction.
pub static INITIALIZED: Native =
    Native::new("initialized", |_, arguments| match arguments[0].take() {
        Value::Unset => Err(FaultKind::Uninitialized.into()),
        value => Ok(value),
    });
