//! The two engines. Each gives a transcript: the output, and then how the script ended.

use std::cell::RefCell;
use std::io;
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use rethrow_core::bytecode::Image;
use rethrow_core::host::{Files, Host, NoFiles};
use rethrow_core::language::{Mode, Reading};
use rethrow_core::source::Sources;
use rethrow_core::vm::Vm;
use rethrow_rhai::LANGUAGE;

const SOURCE: &str = "test.rhai";

type Output = Rc<RefCell<String>>;

pub struct Reference {
    engine: rhai::Engine,
    output: Output,
}

impl Reference {
    pub fn new() -> Self {
        let output = Output::default();
        let printed = Rc::clone(&output);
        let mut engine = rhai::Engine::new();
        engine
            .set_optimization_level(rhai::OptimizationLevel::None)
            .set_max_expr_depths(0, 0)
            .set_max_call_levels(100)
            .on_print(move |line| *printed.borrow_mut() += &format!("{line}\n"));
        Self { engine, output }
    }

    pub fn accepts(&self, script: &str) -> bool {
        self.engine.compile(script).is_ok()
    }

    pub fn run(&self, script: &str) -> String {
        let Ok(mut tree) = self.engine.compile(script) else {
            return "rejected".to_owned();
        };
        tree.set_source(SOURCE);
        let report = self
            .engine
            .run_ast(&tree)
            .err()
            .map(|error| error.to_string());
        transcript(self.output.take(), report)
    }
}

pub fn run(script: &str) -> String {
    let mut sources = Sources::default();
    let file = sources.add(SOURCE, script).expect("the script is short");
    let mut reading = Reading {
        scripts: &[file],
        folder: Path::new(""),
        sources: &mut sources,
        files: &NoFiles,
        host_functions: &[],
        mode: Mode::Script,
        warnings: Vec::new(),
    };
    let Ok(program) = (LANGUAGE.read)(&mut reading) else {
        return "rejected".to_owned();
    };
    let output = Output::default();
    let mut vm = Vm::new(
        Image::new(&LANGUAGE, sources),
        Box::new(Recorder(Rc::clone(&output))),
    );
    let unit = vm.load(&program);
    let raise = vm.run(&unit).err();
    let report = raise.and_then(|raise| (LANGUAGE.rules.report)(&vm, &raise));
    transcript(output.take(), report)
}

/// Each engine numbers closures in its own way, so those numbers are left out.
fn transcript(output: String, report: Option<String>) -> String {
    const CLOSURE: &str = "anon$";
    let text = output + report.as_deref().unwrap_or("finished");
    let mut pieces = text.split(CLOSURE);
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |text, piece| {
        text + CLOSURE + piece.get(16..).unwrap_or(piece)
    })
}

/// A world with nothing in it but output.
struct Recorder(Output);

impl Host for Recorder {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0
            .borrow_mut()
            .push_str(&String::from_utf8_lossy(bytes));
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn warn(&mut self, _: &str) {}

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        Ok(Vec::new())
    }

    fn files(&self) -> &dyn Files {
        &NoFiles
    }

    fn environment(&self, _: &str) -> Option<String> {
        None
    }

    fn set_environment(&mut self, _: &str, _: &str) {}

    fn now(&mut self) -> Duration {
        Duration::ZERO
    }

    fn uptime(&mut self) -> Duration {
        Duration::ZERO
    }

    fn sleep(&mut self, _: Duration) {}

    fn random_seed(&mut self) -> u64 {
        0
    }

    fn stopwatch(&self) -> Duration {
        Duration::ZERO
    }
}
