//! Random programs, made as a tree for the model and as Basil text at once.

use std::ops::Range;

use fastrand::Rng;

use crate::model::{Block, Leaving, Line, PASSES, RECURSIONS, Routine, Statement};

const ROUTINES: usize = 4;
const SUBROUTINES: usize = 2;

/// Each is a statement that fails, with its message.
const FAULTS: [(&str, &str); 4] = [
    ("PRINTLN 1 + NULL", "expected number"),
    ("PRINTLN \"lost\", [1][2]", "List index out of range: 2"),
    ("PRINTLN LEFT$(1, 1)", "LEFT$ arg 1 must be string"),
    ("EXEC(\"TRY; RAISE 7; FINALLY; END TRY\")", "7"),
];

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

pub struct Author {
    rng: Rng,
    lines: Vec<String>,
}

impl Author {
    pub fn program(seed: u64, size: usize) -> (Vec<Routine>, String) {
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
                let call = format!("LET recursions = recursions + 1; GOSUB sub{own};");
                self.write(format!("IF recursions < {RECURSIONS} {{ {call} }}"));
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
                let mut inside = place.clone();
                inside.labels.push(line);
                let body = self.block(&inside, size);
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
        let mut inside = place.clone();
        inside.in_loop = true;
        let body = self.block(&inside, size);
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
                let mut inside = place.clone();
                inside.in_catch = true;
                catch = Some((shows, self.block(&inside, size)));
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
