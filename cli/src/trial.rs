//! `translate --check`: runs a script and its translation, and finds where they first differ.

use std::rc::Rc;
use std::time::Duration;

use rethrow_core::host::MemoryHost;
use rethrow_core::tree::Program;
use rethrow_core::vm::Vm;

use crate::disk::Disk;
use crate::meter;
use crate::shell::ending;
use crate::shell::script::Script;
use crate::shell::status::{Complaint, Status};

const TIME: Duration = Duration::from_secs(30);
/// What the script prints counts too.
const MEMORY: usize = 1 << 30;

/// What a script did on a host that keeps everything in memory.
pub struct Trial {
    output: String,
    status: Status,
}

impl Trial {
    pub fn of(script: &Script, program: &Program) -> Self {
        let mut host = MemoryHost::new(Disk);
        host.memory_in_use = meter::memory_in_use;
        let transcript = Rc::clone(&host.transcript);
        let mut vm = Vm::new(script.image(), Box::new(host));
        vm.limits.time = Some(TIME);
        vm.limits.memory = Some(MEMORY);
        vm.set_folder(script.folder.clone());
        let unit = vm.load(program);
        let mut outcome = vm.run(&unit);
        if script.language().prints_result {
            outcome = ending::print_result(&mut vm, outcome);
        }
        let output = String::from_utf8_lossy(&transcript.take().output).into_owned();
        Self {
            output,
            status: ending::status(&outcome),
        }
    }

    /// Fails unless the translation did what this did.
    pub fn judge(&self, translation: &Self, is_exact: bool) -> Result<(), Complaint> {
        if self.status == Status::LIMIT {
            let message = "the script reached a limit, so its translation was not checked";
            return Err(Complaint::new(Status::LIMIT, message));
        }
        let Some(difference) = self.difference(translation) else {
            return Ok(());
        };
        let help = "if the difference is one of integer overflow, translate with --exact";
        Err(Complaint::new(Status::FAILURE, difference).with_help((!is_exact).then_some(help)))
    }

    fn difference(&self, translation: &Self) -> Option<String> {
        let pairs = self.lines().zip(translation.lines());
        let mut numbered = (1..).zip(pairs);
        if let Some((number, (own, other))) = numbered.find(|(_, (own, other))| own != other) {
            let shown = |line: Option<&str>| line.map_or("nothing".into(), |it| format!("{it:?}"));
            let (own, other) = (shown(own), shown(other));
            return Some(format!(
                "line {number} of the output differs\n       script: {own}\n  translation: {other}"
            ));
        }
        let (own, other) = (self.ending(), translation.ending());
        (own != other).then(|| format!("the script {own}, but its translation {other}"))
    }

    /// Each line, and then `None`. The line end at the very end of the output may differ.
    fn lines(&self) -> impl Iterator<Item = Option<&str>> {
        let output = self.output.strip_suffix('\n').unwrap_or(&self.output);
        output.split('\n').map(Some).chain([None])
    }

    fn ending(&self) -> &'static str {
        match self.status {
            Status::SUCCESS => "succeeds",
            _ => "fails",
        }
    }
}
