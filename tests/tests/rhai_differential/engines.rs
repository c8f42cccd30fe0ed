//! The two engines. Each gives a transcript: the output, and then how the script ended.

use std::cell::RefCell;
use std::rc::Rc;

use rethrow_rhai::LANGUAGE;
use rethrow_tests::machine;

const REJECTED: &str = "rejected";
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
            return REJECTED.to_owned();
        };
        tree.set_source(SOURCE);
        let error = self.engine.run_ast(&tree).err();
        transcript(self.output.take(), error.map(|error| error.to_string()))
    }
}

pub fn run(script: &str) -> String {
    match machine::run(&LANGUAGE, SOURCE, script, false) {
        Ok(run) => transcript(run.output, run.report),
        Err(_) => REJECTED.to_owned(),
    }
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
