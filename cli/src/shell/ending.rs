//! How a run ends: its result or its report, and its exit status.

use std::io;

use anyhow::{Context, Result};
use rethrow_core::exception::{Cause, Exception, Halt, Outcome};
use rethrow_core::report::Uncaught;
use rethrow_core::value::Value;
use rethrow_core::vm::{Page, Vm};

use super::status::Status;
use super::{console, limits};

/// The status that a run's outcome calls for.
pub fn status(outcome: &Outcome<Value>) -> Status {
    let Err(exception) = outcome else {
        return Status::SUCCESS;
    };
    match exception.cause {
        Cause::Thrown(_) | Cause::Fault(_) => Status::FAILURE,
        // Only the low byte reaches the parent process.
        Cause::Halt(Halt::Exit { status, .. }) => Status(status as u8),
        Cause::Halt(Halt::Limit(_)) => Status::LIMIT,
        Cause::Halt(Halt::Interrupted) => Status::INTERRUPTED,
        Cause::Halt(Halt::Output(_)) => Status::USAGE,
    }
}

/// The final value of a run that ran off its end or asked to exit, or else what stopped it.
pub fn final_value(outcome: &Outcome<Value>) -> Result<&Value, &Exception> {
    match outcome {
        Ok(value) => Ok(value),
        Err(exception) => match &exception.cause {
            Cause::Halt(Halt::Exit { value, .. }) => Ok(value),
            _ => Err(exception),
        },
    }
}

/// Prints the final value as the last of the script's output, unless it is nil. The run's limits
/// still hold, so the outcome may change.
pub fn print_result(vm: &mut Vm, outcome: Outcome<Value>) -> Outcome<Value> {
    if let Ok(value) = final_value(&outcome)
        && !value.is_nil()
        && !value.is_unset()
    {
        let mut line = String::new();
        vm.semantics().show(Page::new(vm, &mut line), value)?;
        line.push('\n');
        vm.write(&line)?;
    }
    outcome
}

/// Reports what stopped the run, if anything did.
pub fn conclude(vm: &Vm, outcome: &Outcome<Value>) -> Result<Status> {
    if let Err(exception) = final_value(outcome) {
        report(vm, exception)?;
    }
    Ok(status(outcome))
}

fn report(vm: &Vm, exception: &Exception) -> Result<()> {
    let advice = match &exception.cause {
        Cause::Halt(Halt::Output(error)) => {
            let error = io::Error::new(error.kind(), error.to_string());
            return Err(error).context("cannot write the script's output");
        }
        Cause::Halt(Halt::Limit(limit)) => Some(limits::advice(*limit).to_owned()),
        _ => None,
    };
    let mut uncaught = Uncaught::new(vm, exception);
    uncaught.help.extend(advice);
    console::start_line(matches!(exception.cause, Cause::Halt(Halt::Interrupted)));
    console::tell(&uncaught.render(console::colour()));
    Ok(())
}
