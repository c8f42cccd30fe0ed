//! Where a trap arose.

use std::fmt;

use rethrow_core::exception::{Exception, Frame, TrapKind};
use rethrow_core::tree::FunctionKind;
use rethrow_core::value::Str;
use rethrow_core::vm::Vm;

#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub function: Str,
    pub block: Str,
    pub index: u32,
    pub line: Option<i64>,
}

/// An IL `Error`, which is also the detail of the fault that raising it makes.
#[derive(Clone, Debug)]
pub(crate) struct ErrorRecord {
    pub kind: TrapKind,
    pub code: i64,
    /// `None` until it has been raised and caught.
    pub origin: Option<Origin>,
}

impl Origin {
    /// An error that is raised again keeps its first origin.
    pub fn of(vm: &Vm, exception: &Exception) -> Option<Self> {
        let record = exception
            .fault()
            .and_then(|fault| fault.detail::<ErrorRecord>());
        if let Some(first) = record.and_then(|record| record.origin.as_ref()) {
            return Some(first.clone());
        }
        Some(Self::in_frame(vm, &vm.origin(exception)?))
    }

    fn in_frame(vm: &Vm, frame: &Frame) -> Self {
        let routine = &frame.routine;
        let function = match &routine.signature {
            Some(signature) if signature.starts_with('@') => signature.clone(),
            _ if routine.kind == FunctionKind::TopLevel => "@main".into(),
            _ => format!("@{}", routine.name.to_uppercase()).into(),
        };
        let (block, index, line) = match routine.landmark(frame.pc) {
            Some(landmark) => (landmark.block.clone(), landmark.index, landmark.line),
            // The script is another dialect's.
            None => {
                let line = vm.sources().line(frame.site().span.start);
                (format!("L{line}").into(), 0, Some(line as i64))
            }
        };
        Self {
            function,
            block,
            index,
            line,
        }
    }
}

/// The last three lines of the report.
impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Function: {}", self.function)?;
        writeln!(f, "IL: {} @ #{}", self.block, self.index)?;
        match self.line {
            Some(line) => write!(f, "Source line: {line}"),
            None => write!(f, "Source line: unknown"),
        }
    }
}
