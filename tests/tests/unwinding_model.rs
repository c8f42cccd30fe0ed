//! The machine's unwinder against a reference model, on random Basil programs.
//!
//! The model shares nothing with the product: it walks a tree, and each way out of a statement is
//! an ordinary `Err`. `UNWINDING_SEEDS=100000` tries more programs than CI does.

use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use fastrand::Rng;
use rethrow_basil::LANGUAGE;
use rethrow_core::bytecode::Image;
use rethrow_core::host::{MemoryHost, NoFiles};
use rethrow_core::language::{Mode, Reading};
use rethrow_core::source::Sources;
use rethrow_core::vm::Vm;

const DEFAULT_SEEDS: u64 = 3000;
/// Ends a run that a fault in the unwinder has sent round for ever.
const MOST_STEPS: u64 = 1_000_000;
const ROUTINES: usize = 4;
const SUBROUTINES: usize = 2;
const RECURSIONS: usize = 3;
const PASSES: usize = 2;
const LARGEST_BLOCK: usize = 40;

/// Each is a statement that fails, with its message.
const FAULTS: [(&str, &str); 4] = [
    ("PRINTLN 1 + NULL", "expected number"),
    ("PRINTLN \"lost\", [1][2]", "List index out of range: 2"),
    ("PRINTLN LEFT$(1, 1)", "LEFT$ arg 1 must be string"),
    ("EXEC(\"TRY; RAISE 7; FINALLY; END TRY\")", "7"),
];

/// Statements are told apart by their lines, which they print, raise or return.
type Line = usize;
type Block = Vec<Statement>;

enum Statement {
    Print(String),
    Leave(Leaving),
    Rethrow(Line),
    /// Runs the block on two ticks of a global clock out of three, so that passes differ.
    Sometimes(Block),
    Loop(Block),
    /// A block with a label after it.
    Labelled(Line, Block),
    Call(usize),
    /// `RETURN f()`, which is still guarded while `f` runs.
    ReturnCall(usize),
    Gosub(usize),
    /// A GOSUB to the subroutine that it stands in, while a global budget lasts.
    Recurse(usize),
    /// A subroutine that stands just after its GOSUB, inside the same TRYs.
    Inline(Block),
    Try {
        body: Block,
        catch: Option<(bool, Block)>,
        finally: Option<Block>,
    },
}

/// A way out of a statement, other than its end.
#[derive(Clone)]
enum Leaving {
    Raise(String, Line),
    Return(Option<Line>),
    /// A bare RETURN, or with a label a RETURN TO.
    Subroutine(Option<Line>),
    Break,
    Continue,
    Goto(Line),
    Exit,
}

/// The top level is the first. Each calls only later ones, and so does each subroutine.
struct Routine {
    body: Statement,
    subroutines: Vec<Block>,
}

#[derive(Debug, Default, PartialEq)]
struct Run {
    output: Vec<String>,
    report: Option<String>,
}

// The model.

struct Model<'a> {
    routines: &'a [Routine],
    output: Vec<String>,
    clock: usize,
    recursions: usize,
}

impl Model<'_> {
    fn run(routines: &[Routine]) -> Run {
        let mut model = Model {
            routines,
            output: Vec::new(),
            clock: 0,
            recursions: 0,
        };
        let report = match model.call(0) {
            Err(Leaving::Raise(message, line)) => {
                Some(format!("runtime error at line {line}: {message}"))
            }
            _ => None,
        };
        Run {
            output: model.output,
            report,
        }
    }

    fn call(&mut self, routine: usize) -> Result<Option<Line>, Leaving> {
        match self.statement(&self.routines[routine].body, routine, "") {
            Ok(()) | Err(Leaving::Subroutine(None)) => Ok(None),
            Err(Leaving::Return(value)) => Ok(value),
            Err(leaving) => Err(leaving),
        }
    }

    fn gosub(&mut self, body: &Block, routine: usize, caught: &str) -> Result<(), Leaving> {
        match self.block(body, routine, caught) {
            Err(Leaving::Subroutine(None)) => Ok(()),
            Err(Leaving::Subroutine(Some(label))) => Err(Leaving::Goto(label)),
            outcome => outcome,
        }
    }

    fn block(&mut self, block: &Block, routine: usize, caught: &str) -> Result<(), Leaving> {
        block
            .iter()
            .try_for_each(|statement| self.statement(statement, routine, caught))
    }

    fn statement(
        &mut self,
        statement: &Statement,
        routine: usize,
        caught: &str,
    ) -> Result<(), Leaving> {
        match statement {
            Statement::Print(text) => self.output.push(text.clone()),
            Statement::Leave(leaving) => return Err(leaving.clone()),
            Statement::Rethrow(line) => return Err(Leaving::Raise(caught.to_owned(), *line)),
            Statement::Sometimes(body) => {
                self.clock += 1;
                if !self.clock.is_multiple_of(3) {
                    return self.block(body, routine, caught);
                }
            }
            Statement::Loop(body) => {
                for _ in 0..PASSES {
                    match self.block(body, routine, caught) {
                        Ok(()) | Err(Leaving::Continue) => {}
                        Err(Leaving::Break) => break,
                        leaving => return leaving,
                    }
                }
            }
            Statement::Labelled(label, body) => match self.block(body, routine, caught) {
                Err(Leaving::Goto(target)) if target == *label => {}
                outcome => return outcome,
            },
            Statement::Call(callee) => {
                let value = self
                    .call(*callee)?
                    .map_or("null".to_owned(), |line| line.to_string());
                self.output.push(format!("got {value}"));
            }
            Statement::ReturnCall(callee) => return Err(Leaving::Return(self.call(*callee)?)),
            Statement::Recurse(_) if self.recursions == RECURSIONS => {}
            Statement::Gosub(index) | Statement::Recurse(index) => {
                self.recursions += usize::from(matches!(statement, Statement::Recurse(_)));
                return self.gosub(&self.routines[routine].subroutines[*index], routine, "");
            }
            Statement::Inline(body) => return self.gosub(body, routine, caught),
            Statement::Try {
                body,
                catch,
                finally,
            } => {
                let mut outcome = self.block(body, routine, caught);
                if let (Err(Leaving::Raise(message, _)), Some((shows, handler))) =
                    (outcome.clone(), catch)
                {
                    self.output
                        .extend(shows.then(|| format!("caught {message}")));
                    outcome = self.block(handler, routine, &message);
                }
                if let (Some(cleanup), false) = (finally, matches!(outcome, Err(Leaving::Exit))) {
                    self.block(cleanup, routine, caught)?;
                }
                return outcome;
            }
        }
        Ok(())
    }
}

// Random programs, made as a tree and as text at once.

/// What is allowed where a statement stands.
#[derive(Clone, Default)]
struct Place {
    routine: usize,
    /// The subroutines that a GOSUB may call, and the one that may call itself.
    subroutines: Range<usize>,
    recursive: Option<usize>,
    in_subroutine: bool,
    /// For GOTO, and for RETURN TO.
    labels: Vec<Line>,
    labels_of_gosub: Vec<Line>,
    in_loop: bool,
    in_catch: bool,
}

struct Author {
    rng: Rng,
    lines: Vec<String>,
}

impl Author {
    fn program(seed: u64, size: usize) -> (Vec<Routine>, String) {
        let mut author = Self {
            rng: Rng::with_seed(seed),
            lines: Vec::new(),
        };
        author.write("LET clock = 0; LET recursions = 0");
        let mut routines = Vec::new();
        for index in (1..ROUTINES).rev() {
            author.write(format!("FUNC f{index}()"));
            routines.push(author.routine(index, size / 2));
            author.write("END FUNC");
        }
        routines.push(author.routine(0, size));
        routines.reverse();
        (routines, author.lines.join("\n"))
    }

    fn write(&mut self, text: impl Into<String>) -> Line {
        self.lines.push(text.into());
        self.lines.len()
    }

    fn next_line(&self) -> Line {
        self.lines.len() + 1
    }

    fn routine(&mut self, routine: usize, size: usize) -> Routine {
        let end = self.write("GOTO start");
        let mut subroutines = Vec::new();
        let count = self.rng.usize(0..=SUBROUTINES);
        for index in 0..count {
            self.write(format!("sub{index}:"));
            let mut place = Place {
                routine,
                subroutines: index + 1..count,
                in_subroutine: true,
                ..Place::default()
            };
            // Only the body calls the first, so that one may return to a label there.
            match index {
                0 => place.labels_of_gosub.push(end),
                _ => place.recursive = Some(index),
            }
            subroutines.push(self.block(&place, size / 2));
            self.write("RETURN");
        }
        self.write("start:");
        let place = Place {
            routine,
            subroutines: 0..count,
            labels: vec![end],
            ..Place::default()
        };
        let body = Statement::Labelled(end, self.block(&place, size));
        self.write(format!("after{end}:"));
        Routine { body, subroutines }
    }

    fn block(&mut self, place: &Place, mut size: usize) -> Block {
        let mut block = Vec::new();
        while size > 0 {
            let share = self.rng.usize(1..=size);
            size -= share;
            block.push(match share {
                1 if size == 0 && self.rng.bool() => self.leaving(place),
                1 => self.plain(place),
                _ => self.compound(place, share - 1),
            });
        }
        block
    }

    fn print(&mut self, text: String) -> Statement {
        self.write(format!("PRINTLN \"{text}\""));
        Statement::Print(text)
    }

    fn plain(&mut self, place: &Place) -> Statement {
        let callee = self.rng.choice(place.routine + 1..ROUTINES);
        let subroutine = self.rng.choice(place.subroutines.clone());
        match (self.rng.u8(0..3), callee, subroutine) {
            (0, Some(callee), _) => {
                self.write(format!("PRINTLN \"got \" + f{callee}()"));
                Statement::Call(callee)
            }
            (1, _, Some(index)) => {
                self.write(format!("GOSUB sub{index}"));
                Statement::Gosub(index)
            }
            (1, ..) if let Some(own) = place.recursive => {
                self.write(format!("IF recursions < {RECURSIONS} {{ LET recursions = recursions + 1; GOSUB sub{own}; }}"));
                Statement::Recurse(own)
            }
            _ => self.print(format!("at {}", self.next_line())),
        }
    }

    fn leaving(&mut self, place: &Place) -> Statement {
        let line = self.next_line();
        let in_routine = place.routine > 0;
        let (text, leaving) = match self.rng.u8(0..12) {
            0 => (
                format!("RAISE {line}"),
                Leaving::Raise(line.to_string(), line),
            ),
            1 => {
                let (text, message) = FAULTS[self.rng.usize(..FAULTS.len())];
                (text.to_owned(), Leaving::Raise(message.to_owned(), line))
            }
            2 | 3 if place.in_catch => {
                self.write("RAISE");
                return Statement::Rethrow(line);
            }
            4 if in_routine => (format!("RETURN {line}"), Leaving::Return(Some(line))),
            5 if in_routine && place.routine + 1 < ROUTINES => {
                self.write(format!("RETURN f{}()", place.routine + 1));
                return Statement::ReturnCall(place.routine + 1);
            }
            6 if in_routine || place.in_subroutine => {
                ("RETURN".to_owned(), Leaving::Subroutine(None))
            }
            6 => (
                "RETURN".to_owned(),
                Leaving::Raise("RETURN without GOSUB".to_owned(), line),
            ),
            7 if let Some(label) = self.rng.choice(&place.labels_of_gosub) => (
                format!("RETURN TO after{label}"),
                Leaving::Subroutine(Some(*label)),
            ),
            8 if place.in_loop => ("BREAK".to_owned(), Leaving::Break),
            9 if place.in_loop => ("CONTINUE".to_owned(), Leaving::Continue),
            10 if let Some(label) = self.rng.choice(&place.labels) => {
                (format!("GOTO after{label}"), Leaving::Goto(*label))
            }
            11 if self.rng.u8(0..20) == 0 => {
                let farewell = self.print("exit".to_owned());
                self.write("EXIT");
                return Statement::Labelled(line, vec![farewell, Statement::Leave(Leaving::Exit)]);
            }
            _ => return self.leaving(place),
        };
        self.write(text);
        Statement::Leave(leaving)
    }

    fn compound(&mut self, place: &Place, size: usize) -> Statement {
        let line = self.next_line();
        match self.rng.u8(0..11) {
            0 | 1 => {
                self.write("LET clock = clock + 1; IF clock MOD 3 THEN BEGIN");
                let body = self.block(place, size);
                self.write("END IF");
                Statement::Sometimes(body)
            }
            2 | 3 => self.repetition(place, size),
            4 => {
                self.write("BEGIN");
                let labels = [&place.labels[..], &[line]].concat();
                let body = self.block(
                    &Place {
                        labels,
                        ..place.clone()
                    },
                    size,
                );
                self.write(format!("END; after{line}:"));
                Statement::Labelled(line, body)
            }
            5 => {
                self.write(format!(
                    "GOSUB inline{line}; GOTO after{line}; inline{line}:"
                ));
                let mut inside = Place {
                    in_subroutine: true,
                    in_loop: false,
                    ..place.clone()
                };
                inside.labels_of_gosub = std::mem::take(&mut inside.labels);
                inside.subroutines.start = inside.subroutines.start.max(1);
                let body = self.block(&inside, size);
                self.write(format!("RETURN; after{line}:"));
                Statement::Inline(body)
            }
            _ => self.attempt(place, size),
        }
    }

    fn repetition(&mut self, place: &Place, size: usize) -> Statement {
        let pass = format!("pass{}", self.next_line());
        // Recursion would change a counter, which is an ordinary variable.
        let kinds = if place.recursive.is_some() { 1 } else { 3 };
        let (header, closer) = match self.rng.u8(0..kinds) {
            0 => (
                format!("FOR EACH {pass} IN {:?} BEGIN", [0; PASSES]),
                "END NEXT",
            ),
            1 => (format!("FOR {pass} = 1 TO {PASSES} BEGIN"), "END NEXT"),
            _ => (
                format!("WHILE {pass} < {PASSES} BEGIN LET {pass} = {pass} + 1"),
                "END WHILE",
            ),
        };
        self.write(format!("LET {pass} = 0; {header}"));
        let body = self.block(
            &Place {
                in_loop: true,
                ..place.clone()
            },
            size,
        );
        self.write(closer);
        Statement::Loop(body)
    }

    fn attempt(&mut self, place: &Place, size: usize) -> Statement {
        let line = self.write("TRY");
        let orders: [&[&str]; 4] = [
            &["CATCH"],
            &["FINALLY"],
            &["CATCH", "FINALLY"],
            &["FINALLY", "CATCH"],
        ];
        let sections = orders[self.rng.usize(..orders.len())];
        let mut body = Vec::new();
        if sections.contains(&"FINALLY") {
            body.push(self.print(format!("try {line}")));
        }
        body.extend(self.block(place, size.div_ceil(2)));
        let (mut catch, mut finally) = (None, None);
        for section in sections {
            let size = self.rng.usize(0..=size / 2 + 1);
            if *section == "CATCH" {
                let shows = self.rng.bool();
                self.write(if shows {
                    "CATCH e$; PRINTLN \"caught \" + e$"
                } else {
                    "CATCH"
                });
                catch = Some((
                    shows,
                    self.block(
                        &Place {
                            in_catch: true,
                            ..place.clone()
                        },
                        size,
                    ),
                ));
            } else {
                self.write("FINALLY");
                let mut cleanup = vec![self.print(format!("finally {line}"))];
                cleanup.extend(self.block(place, size));
                finally = Some(cleanup);
            }
        }
        self.write("END TRY");
        Statement::Try {
            body,
            catch,
            finally,
        }
    }
}

// The properties.

/// Tracing changes the code that is compiled for a handler, and must change nothing else.
fn run_on_machine(source: &str, tracing: bool) -> Run {
    let mut sources = Sources::default();
    let script = sources
        .add("model.basil", source)
        .expect("the script is short");
    let mut reading = Reading {
        scripts: &[script],
        folder: Path::new(""),
        sources: &mut sources,
        files: &NoFiles,
        host_functions: &[],
        mode: Mode::Script,
        warnings: Vec::new(),
    };
    let program =
        (LANGUAGE.read)(&mut reading).unwrap_or_else(|errors| panic!("{errors:?} in:\n{source}"));
    let mut image = Image::new(&LANGUAGE, sources);
    image.tracing = tracing;
    let host = MemoryHost::new(NoFiles);
    let transcript = Rc::clone(&host.transcript);
    let mut vm = Vm::new(image, Box::new(host));
    vm.limits.steps = Some(MOST_STEPS);
    let unit = vm.load(&program);
    let report = vm
        .run(&unit)
        .err()
        .and_then(|raise| (LANGUAGE.rules.report)(&vm, &raise));
    let output = String::from_utf8_lossy(&transcript.borrow().output)
        .lines()
        .map(String::from)
        .collect();
    Run { output, report }
}

/// Needs no model: the FINALLYs must close the TRYs as brackets do. Gives how many ran.
fn count_balanced_finallys(output: &[String], source: &str) -> usize {
    let mut open = Vec::new();
    let mut count = 0;
    for line in output {
        match line.split_once(' ') {
            Some(("try", id)) => open.push(id),
            Some(("finally", id)) => {
                assert_eq!(
                    open.pop(),
                    Some(id),
                    "a FINALLY ran out of turn in:\n{source}"
                );
                count += 1;
            }
            None if line == "exit" => return count,
            _ => {}
        }
    }
    assert!(
        open.is_empty(),
        "the FINALLYs of {open:?} never ran in:\n{source}"
    );
    count
}

#[test]
fn the_machine_agrees_with_the_model_and_runs_each_finally_once() {
    let seeds =
        std::env::var("UNWINDING_SEEDS").map_or(DEFAULT_SEEDS, |it| it.parse().expect("a count"));
    let (mut finallys, mut uncaught) = (0, 0);
    for seed in 0..seeds {
        // Programs grow with the seed, so that the first to fail is a small one.
        let size = 2 + (seed as usize * LARGEST_BLOCK) / seeds as usize;
        let (routines, source) = Author::program(seed, size);
        let run = run_on_machine(&source, seed % 4 == 0);
        assert_eq!(run, Model::run(&routines), "seed {seed}:\n{source}");
        finallys += count_balanced_finallys(&run.output, &source) as u64;
        uncaught += u64::from(run.report.is_some());
    }
    println!(
        "{seeds} programs ran {finallys} FINALLYs, and {uncaught} ended in an uncaught exception"
    );
    assert!(
        finallys > seeds && uncaught > seeds / 20,
        "the programs test too little"
    );
}
