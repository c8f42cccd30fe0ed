//! The reference model. It shares nothing with the product: it walks a tree, and each way out of a
//! statement is an ordinary `Err`.

pub const PASSES: usize = 2;
pub const RECURSIONS: usize = 3;

/// Statements are told apart by their lines, which they print, raise or return.
pub type Line = usize;
pub type Block = Vec<Statement>;

pub enum Statement {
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
pub enum Leaving {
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
pub struct Routine {
    pub body: Statement,
    pub subroutines: Vec<Block>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Run {
    pub output: Vec<String>,
    pub report: Option<String>,
}

pub struct Model<'a> {
    routines: &'a [Routine],
    output: Vec<String>,
    clock: usize,
    recursions: usize,
}

impl Model<'_> {
    pub fn run(routines: &[Routine]) -> Run {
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
                    if *shows {
                        self.output.push(format!("caught {message}"));
                    }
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
