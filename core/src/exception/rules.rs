//! What a dialect makes of exceptions.

use super::{Cause, Exception, Fault, Outcome};
use crate::value::Value;
use crate::vm::Vm;

/// The functions must accept any value and any fault, since they may be applied to a script of
/// another dialect. `Vm::semantics` is then that script's, for showing values and making maps.
pub struct Rules {
    /// What a `throw` of this value really raises: the value, a normal form of it, or a fault.
    pub throw: fn(&mut Vm, Value) -> Outcome<Cause>,
    /// What a handler receives. It is not asked if the script never reads the result.
    pub caught: fn(&mut Vm, &Exception) -> Outcome<Value>,
    pub is_catchable: fn(&Fault) -> bool,
    /// Called on a `Rethrow`, after the trace has noted it.
    pub on_rethrow: Option<fn(&mut Vm, &mut Exception) -> Outcome<()>>,
    /// Throwing the very value that a handler received is a rethrow. If a script does nothing else
    /// with that value, the compiler then emits a `Rethrow`, and the value is never built.
    pub throwing_caught_rethrows: bool,
    /// A rethrow keeps the trace so far. Otherwise the trace starts again from there.
    pub rethrow_keeps_trace: bool,
    pub call_depth: CallDepth,
    /// The dialect's own report of an uncaught exception, without a final line end. It is also
    /// asked about a limit, and gives `None` if it has no words of its own for that.
    pub report: fn(&Vm, &Exception) -> Option<String>,
    /// The report shows variables, so the unwinder saves them in [`Trace::locals`](super::Trace).
    pub report_shows_locals: bool,
    /// Advice to show under the excerpt, such as the nearest known name.
    pub help: fn(&Vm, &Exception) -> Vec<String>,
    pub notes: RuleNotes,
}

/// What runaway recursion is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallDepth {
    Limit,
    /// A `FaultKind::CallDepth`, which a script can catch.
    Fault,
}

/// Each rule in one sentence that names the dialect, for `compare` to explain a difference with.
pub struct RuleNotes {
    pub throwing: &'static str,
    pub faults: &'static str,
    pub uncatchable: &'static str,
    pub rethrow: &'static str,
    pub report: &'static str,
}
