//! A script that can be run and translated in this process.

use std::rc::Rc;

use rethrow_core::bytecode::Image;
use rethrow_core::exception::{Cause, Halt};
use rethrow_core::host::{MemoryHost, NoFiles};
use rethrow_core::language::{Language, Reading};
use rethrow_core::source::Sources;
use rethrow_core::translate::{Options, translate};
use rethrow_core::tree::Program;
use rethrow_core::vm::Vm;
use rethrow_dialects::Dialect;

pub fn language(dialect: &str) -> &'static Language {
    Dialect::from_name(dialect)
        .expect("every dialect is built")
        .language()
}

pub struct Script {
    language: &'static Language,
    sources: Sources,
    program: Program,
}

impl Script {
    pub fn new(dialect: &str, text: &str) -> Self {
        let language = language(dialect);
        let mut sources = Sources::default();
        let file = sources.add("script", text).expect("the script is short");
        let scripts = [file];
        let mut reading = Reading::new(&scripts, &mut sources, &NoFiles);
        let program =
            (language.read)(&mut reading).unwrap_or_else(|errors| panic!("{errors:?} in:\n{text}"));
        Self {
            language,
            sources,
            program,
        }
    }

    /// `None` if it is refused.
    pub fn translate(&self, to: &str, exact: bool) -> Option<String> {
        let [from, to] =
            [self.language, language(to)].map(|it| it.translator.expect("it is translated"));
        let translation = translate(
            &self.program,
            &self.sources,
            from.source,
            to.target,
            Options { exact },
        );
        Some(translation.ok()?.text)
    }

    /// What it prints, and whether it succeeds; or `None` if it takes more steps than these.
    pub fn run(&self, steps: u64) -> Option<(String, bool)> {
        let host = MemoryHost::new(NoFiles);
        let transcript = Rc::clone(&host.transcript);
        let mut vm = Vm::new(
            Image::new(self.language, self.sources.clone()),
            Box::new(host),
        );
        vm.limits.steps = Some(steps);
        let unit = vm.load(&self.program);
        let outcome = vm.run(&unit);
        let mut output = String::from_utf8_lossy(&transcript.borrow().output).into_owned();
        let succeeded = match &outcome {
            Ok(value) => {
                let is_shown = self.language.prints_result && !value.is_nil();
                output.extend(is_shown.then(|| vm.semantics().display(value)));
                true
            }
            Err(raise) => match raise.cause {
                Cause::Halt(Halt::Limit(_)) => return None,
                Cause::Halt(Halt::Exit { status, .. }) => status == 0,
                _ => false,
            },
        };
        Some((output.trim_end().to_owned(), succeeded))
    }
}
