//! The ways a run ends that are no business of the script.

use std::io;
use std::rc::Rc;
use std::time::Duration;

use crate::value::Value;

/// An end to the run that no handler and no FINALLY sees.
#[derive(Clone, Debug)]
pub enum Halt {
    /// The script asked to end, with this exit status and final value.
    Exit {
        status: i32,
        value: Value,
    },
    Limit(Limit),
    Interrupted,
    /// The script's output, or a file that it wrote, could not be written.
    Output(Rc<io::Error>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("calls are nested more than {0} deep")]
    Depth(usize),
    #[error("the script ran for more than {0} steps")]
    Steps(u64),
    #[error("the script needs more than {0} bytes of memory")]
    Memory(usize),
    #[error("the script ran for more than {}", seconds(*.0))]
    Time(Duration),
    #[error("the script asked for more than {0} bytes at once")]
    Request(usize),
    #[error("a module imports itself, directly or through others")]
    ImportCycle,
}

fn seconds(time: Duration) -> String {
    match time.as_secs_f64() {
        1.0 => "1 second".to_owned(),
        count => format!("{count} seconds"),
    }
}
