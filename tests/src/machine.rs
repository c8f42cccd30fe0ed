//! Runs a script in this process, on a host that keeps everything in memory.

use std::rc::Rc;

use rethrow_core::bytecode::Image;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::host::{MemoryHost, NoFiles};
use rethrow_core::language::{Language, Reading};
use rethrow_core::source::Sources;
use rethrow_core::vm::Vm;

/// Ends a run that a fault in the machine has sent round for ever.
const MOST_STEPS: u64 = 10_000_000;

#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub output: String,
    /// Of an uncaught exception, in the dialect's own words.
    pub report: Option<String>,
}

/// Fails if the script is rejected.
pub fn run(
    language: &'static Language,
    name: &str,
    text: &str,
    is_traced: bool,
) -> Result<Run, Vec<Diagnostic>> {
    let mut sources = Sources::default();
    let script = sources.add(name, text).expect("the script is short");
    let program = (language.read)(&mut Reading::new(&[script], &mut sources, &NoFiles))?;
    let mut image = Image::new(language, sources);
    image.tracing = is_traced;
    let host = MemoryHost::new(NoFiles);
    let transcript = Rc::clone(&host.transcript);
    let mut vm = Vm::new(image, Box::new(host));
    vm.limits.steps = Some(MOST_STEPS);
    let unit = vm.load(&program);
    let exception = vm.run(&unit).err();
    Ok(Run {
        output: String::from_utf8_lossy(&transcript.take().output).into(),
        report: exception.and_then(|exception| (language.rules.report)(&vm, &exception)),
    })
}
