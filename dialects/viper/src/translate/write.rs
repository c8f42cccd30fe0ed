//! Writes a program as Viper BASIC.
//!
//! A handler is pushed by `ON ERROR GOTO` and popped on every way out of its body. It starts with
//! `RESUME` to its own next line, which ends the trap, so that it is ordinary code from there on.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use rethrow_core::translate::portable::{Expr, FunctionId, Kinds, Label, Node, Op, Program, VarId};
use rethrow_core::translate::rewrite;
use rethrow_core::translate::write::{Page, Phrase, Runtime, Style, branches, functions_in_order};
use rethrow_core::translate::{Job, Stop};

use super::arrays::{Array, arrays};
use super::generated::Maker;
use super::held::Held;
use super::prepare::{RUNTIME, prepare};

pub(super) const STYLE: Style = Style {
    indent: "  ",
    comment: "'",
};

/// A statement up to this long shares a line with the IF before it.
const SHORT_LINE: usize = 96;

pub(super) fn write(job: &mut Job) -> Result<String, Stop> {
    prepare(job)?;
    Ok(Writer::new(job).script())
}

fn may_overflow(expr: &Expr) -> bool {
    matches!(expr.node, Node::Op(Op::Add | Op::Subtract | Op::Multiply))
        && expr.ty.may_be(Kinds::INT)
        && !expr.parts[0].is_op(Op::Count)
}

/// A loop or a block that is being written.
struct Exit {
    label: Label,
    /// What follows `EXIT`, for a loop.
    word: Option<&'static str>,
    /// How many handlers are pushed at its start.
    handlers: usize,
    /// The labels that GOTOs have asked for, after it and at the end of its body.
    after: Option<String>,
    next_pass: Option<String>,
}

pub(super) struct Writer<'a> {
    pub program: &'a Program,
    pub runtime: Runtime,
    pub arrays: BTreeMap<VarId, Array>,
    pub makers: RefCell<Vec<Maker>>,
    page: Page<'a>,
    /// The functions that give a value, or are called for one.
    functions: BTreeSet<FunctionId>,
    current: FunctionId,
    exits: Vec<Exit>,
    handlers: usize,
    /// How many labels have been numbered in this procedure.
    labels: usize,
    /// A trap may be something other than a throw: an overflow, or the script's failure.
    has_other_traps: bool,
}

impl<'a> Writer<'a> {
    fn new(job: &'a Job) -> Self {
        let program = &job.program;
        let gives = |expr: &Expr| expr.node == Node::Return && !expr.parts[0].is_nothing();
        let giving = program
            .live()
            .filter(|(_, function)| function.body.any(&mut &gives));
        let mut functions: BTreeSet<FunctionId> = giving.map(|(id, _)| id).collect();
        program.walk(|expr| {
            for part in expr.parts.iter().filter(|_| expr.node != Node::Block) {
                if let Node::Call(id) = part.node {
                    functions.insert(id);
                }
            }
        });
        Self {
            program,
            runtime: Runtime::new(RUNTIME),
            arrays: arrays(program),
            makers: RefCell::default(),
            page: job.page(STYLE),
            functions,
            current: Program::MAIN,
            exits: Vec::new(),
            handlers: 0,
            labels: 0,
            has_other_traps: program
                .any(|expr| expr.is_op(Op::Abort) || !job.options.exact && may_overflow(expr)),
        }
    }

    pub(super) fn held_in(&self, id: VarId) -> Held {
        Held::of(&self.program.variable(id).ty)
    }

    pub(super) fn name(&self, id: VarId) -> String {
        format!(
            "{}{}",
            self.program.variable(id).name,
            self.held_in(id).suffix()
        )
    }

    fn declaration(&self, id: VarId) -> String {
        self.name(id) + self.held_in(id).clause()
    }

    /// How a FUNCTION's result is held. A SUB has none.
    pub(super) fn result(&self, id: FunctionId) -> Option<Held> {
        let held = Held::of(&self.program.function(id).result);
        self.functions.contains(&id).then_some(held)
    }

    pub(super) fn procedure_name(&self, id: FunctionId) -> String {
        let suffix = self.result(id).map_or("", Held::suffix);
        format!("{}{suffix}", self.program.function(id).name)
    }

    fn script(mut self) -> String {
        self.page.heading();
        let top = self.page.position();
        self.page.blank();
        let main = self.program.function(Program::MAIN);
        let mut declared = self.program.globals();
        let is_boolean = |&id: &VarId| self.held_in(id) == Held::Boolean;
        declared.extend(
            self.program
                .locals_in(&main.body)
                .into_iter()
                .filter(is_boolean),
        );
        self.declare(declared, &[]);
        self.block(&main.body);
        for id in functions_in_order(self.program) {
            self.procedure(id);
        }
        self.page.comments_before(main.span.end);
        let generated = self.generated();
        let is_data = |piece: &&str| !piece.contains("\nEND ");
        let (data, procedures): (Vec<_>, Vec<_>) =
            self.runtime.pieces().into_iter().partition(is_data);
        self.page.insert(self.page.position(), &generated);
        self.page.insert(self.page.position(), &procedures);
        self.page.insert(top, self.references().as_slice());
        self.page.insert(top, &data);
        self.page.finish()
    }

    /// Variables that are never in use together may share a name.
    fn declare(&mut self, variables: BTreeSet<VarId>, parameters: &[String]) {
        let lower = |name: &String| name.to_ascii_lowercase();
        let mut seen: BTreeSet<String> = parameters.iter().map(lower).collect();
        let mut names: Vec<String> = variables
            .iter()
            .filter(|id| !self.arrays.contains_key(id))
            .map(|&id| self.declaration(id))
            .collect();
        names.retain(|name| seen.insert(lower(name)));
        for line in names.chunks(8) {
            self.page.line(&format!("DIM {}", line.join(", ")));
        }
    }

    fn procedure(&mut self, id: FunctionId) {
        let function = self.program.function(id);
        let result = self.result(id);
        let word = if result.is_some() { "FUNCTION" } else { "SUB" };
        let parameters: Vec<String> = function
            .parameters
            .iter()
            .map(|&id| self.declaration(id))
            .collect();
        let name = self.procedure_name(id);
        let clause = result.map_or("", Held::clause);
        (self.current, self.labels) = (id, 0);
        self.page.begin_function(id, function);
        self.page
            .open(&format!("{word} {name}({}){clause}", parameters.join(", ")));
        // Without a DIM, a name that the main code has too would be global.
        self.declare(self.program.locals_in(&function.body), &parameters);
        self.block(&function.body);
        if let Some(held) = result
            && (held == Held::Any && !function.body.diverts()
                || !function.body.contains(&Node::Return))
        {
            let nil = self.value(&Expr::default(), held);
            self.page.line(&format!("RETURN {nil}"));
        }
        self.page.end_function(&format!("END {word}"));
    }

    fn block(&mut self, block: &Expr) {
        for statement in block
            .parts
            .iter()
            .filter(|statement| !rewrite::is_declaration(statement))
        {
            self.page.reach(statement.span);
            match (&statement.node, statement.parts.as_slice()) {
                _ if let Some(lines) = self.simple(statement) => self.page.line(&lines),
                (Node::If, _) => self.choice(statement),
                (Node::Try, [body, variable, handler]) => self.attempt(body, variable, handler),
                _ => self.repeat(statement),
            }
        }
    }

    fn attempt(&mut self, body: &Expr, variable: &Expr, handler: &Expr) {
        self.labels += 1;
        let number = self.labels;
        self.page.open(&format!("ON ERROR GOTO catch{number}"));
        self.handlers += 1;
        self.block(body);
        self.handlers -= 1;
        if !body.diverts() {
            self.page
                .line(&format!("ON ERROR GOTO 0\nGOTO end_try{number}"));
        }
        self.page.turn(&if self.has_other_traps {
            format!("catch{number}: IF ERR() = 9 THEN RESUME caught{number} ELSE ERROR ERR()")
        } else {
            format!("catch{number}: RESUME caught{number}")
        });
        self.page.turn(&format!("caught{number}: ON ERROR GOTO 0"));

        if let Some(id) = variable.as_variable().filter(|&id| handler.mentions(id)) {
            let thrown = self.runtime.call("thrown$", &[]);
            let value = Held::Any.convert(thrown, self.held_in(id), &self.runtime);
            self.page.line(&format!("{} = {value}", self.name(id)));
        }
        self.block(handler);
        self.page.close(&format!("end_try{number}:"));
    }

    /// A loop or a labelled block.
    fn repeat(&mut self, statement: &Expr) {
        let body = statement.last_part();
        let (label, words) = match (&statement.node, statement.parts.as_slice()) {
            (&Node::While(label), [condition, _]) if condition.as_bool() == Some(true) => {
                self.page.open("DO");
                (label, Some(("DO", "LOOP")))
            }
            (&Node::While(label), [condition, _]) => {
                self.page
                    .open(&format!("WHILE {}", self.value(condition, Held::Boolean)));
                (label, Some(("WHILE", "WEND")))
            }
            (&Node::Count(label, step), [variable, first, last, _]) => {
                self.open_for(variable, [first, last], step);
                (label, Some(("FOR", "NEXT")))
            }
            (&Node::Labeled(label), _) => (label, None),
            (node, _) => unreachable!("a flattened program has no {node:?} as a statement"),
        };
        self.exits.push(Exit {
            label,
            word: words.map(|(word, _)| word),
            handlers: self.handlers,
            after: None,
            next_pass: None,
        });
        self.block(body);
        let exit = self.exits.pop().expect("it was pushed");
        if let Some(name) = exit.next_pass {
            self.page.line(&format!("{name}:"));
        }
        if let Some((_, closer)) = words {
            self.page.close(closer);
        }
        if let Some(name) = exit.after {
            self.page.line(&format!("{name}:"));
        }
    }

    fn open_for(&mut self, variable: &Expr, bounds: [&Expr; 2], step: i64) {
        let id = variable.as_variable().expect("a loop has a variable");
        let [first, last] = bounds.map(|bound| self.value(bound, Held::Integer));
        let step = if step == 1 {
            String::new()
        } else {
            format!(" STEP {step}")
        };
        let name = self.name(id);
        let held = self.held_in(id);
        if held == Held::Integer {
            return self
                .page
                .open(&format!("FOR {name} = {first} TO {last}{step}"));
        }
        // The variable holds other things elsewhere, so it cannot be the counter.
        let counter = Phrase::atom(format!("{}_for%", self.program.variable(id).name));
        self.page
            .open(&format!("FOR {counter} = {first} TO {last}{step}"));
        let value = Held::Integer.convert(counter, held, &self.runtime);
        self.page.line(&format!("{name} = {value}"));
    }

    /// Pops the handlers that the jump leaves, and makes it.
    fn jump(&mut self, label: Label, leaves: bool) -> String {
        let innermost_loop = self.exits.iter().rposition(|exit| exit.word.is_some());
        let position = self.exits.iter().rposition(|exit| exit.label == label);
        let exit = &mut self.exits[position.expect("a jump is inside what it leaves")];
        let pops = "ON ERROR GOTO 0\n".repeat(self.handlers - exit.handlers);
        let (place, stem) = match (leaves, exit.word) {
            (true, Some(word)) if position == innermost_loop => {
                return format!("{pops}EXIT {word}");
            }
            (true, _) => (&mut exit.after, "done"),
            (false, _) => (&mut exit.next_pass, "continue"),
        };
        let name = place.get_or_insert_with(|| {
            self.labels += 1;
            format!("{stem}{}", self.labels)
        });
        format!("{pops}GOTO {name}")
    }

    fn choice(&mut self, statement: &Expr) {
        if let Some((condition, only)) = self.page.short_choice(statement)
            && !matches!(only.node, Node::Assign(id) if self.arrays.contains_key(&id))
            && let Some(inner) = self.simple(only)
            && let line = format!("IF {} THEN {inner}", self.value(condition, Held::Boolean))
            && self.page.line_within(SHORT_LINE, &line)
        {
            return;
        }
        let (branches, otherwise) = branches(statement);
        for (index, (condition, block)) in branches.iter().enumerate() {
            let heading = format!("IF {} THEN", self.value(condition, Held::Boolean));
            self.page.branch(index, "ELSE", &heading);
            self.block(block);
        }
        if let Some(block) = otherwise {
            self.page.turn("ELSE");
            self.block(block);
        }
        self.page.close("END IF");
    }

    /// The lines of a statement that has no block.
    fn simple(&mut self, statement: &Expr) -> Option<String> {
        let operand = |held| self.value(&statement.parts[0], held);
        Some(match statement.node {
            Node::Return if self.current == Program::MAIN => "END".to_owned(),
            Node::Return => match self.result(self.current) {
                Some(held) => format!("RETURN {}", operand(held)),
                None => "EXIT SUB".to_owned(),
            },
            Node::Throw => {
                self.runtime
                    .call("throw_value({0})", &[operand(Held::Any)])
                    .text
            }
            Node::Break(label) => self.jump(label, true),
            Node::Continue(label) => self.jump(label, false),
            Node::Op(Op::Exit) => "END".to_owned(),
            Node::Op(Op::Abort) => match statement.parts[0]
                .as_text()
                .and_then(|text| text.lines().next())
            {
                Some(reason) => format!("ERROR 8 ' {reason}"),
                None => "ERROR 8".to_owned(),
            },
            Node::Op(Op::Write) => self.print(&statement.parts[0]),
            Node::Assign(id) if let Some(array) = self.arrays.get(&id) => {
                self.dimension(array, &statement.parts[0])
            }
            Node::Op(Op::SetItem) if let Some(array) = self.array_of(statement) => {
                format!(
                    "{} = {}",
                    self.element(array, &statement.parts[2]),
                    operand(array.items)
                )
            }
            Node::Assign(id) => format!("{} = {}", self.name(id), operand(self.held_in(id))),
            Node::Call(id) if self.result(id).is_none() => self.held(statement).0.text,
            Node::Op(op) if op.is_statement() => self.held(statement).0.text,
            Node::Op(_) | Node::Call(_) | Node::CallValue => match self.held(statement) {
                (call, Held::Boolean) => format!("ignored% = {call}"),
                (call, held) => format!("ignored{} = {call}", held.suffix()),
            },
            _ => return None,
        })
    }
}
