//! Writes a program as Basil.
//!
//! Routines come before the top level: nothing is hoisted, and a name that the top level has
//! mentioned could no longer be a routine's local. Only a string can be raised, so other values
//! travel in a global.

use std::collections::{BTreeMap, BTreeSet};

use rethrow_core::translate::analysis::{IdSet, Summaries};
use rethrow_core::translate::portable::{Expr, FunctionId, Node, Op, Program, VarId};
use rethrow_core::translate::rewrite::{self, Lack, Layout};
use rethrow_core::translate::write::{
    Page, Runtime, Style, assigned_first_at_top, assignment, branches, functions_in_order,
    helpers_first,
};
use rethrow_core::translate::{Job, Stop};

use super::prepare::{RUNTIME, prepare, tells_integers_from_floats};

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

pub(super) struct Writer<'a> {
    pub program: &'a Program,
    pub runtime: Runtime,
    pub layout: Layout,
    /// An integer is made an INTEGER wherever a float may be kept too.
    pub marks_integers: bool,
    pub function_values: BTreeSet<FunctionId>,
    /// Something other than a string is thrown.
    throws_values: bool,
    /// The script may fail in a way that no handler is to see.
    aborts: bool,
    page: Page<'a>,
    function: FunctionId,
    /// The names that are locals of the routine so far.
    locals: BTreeSet<&'a str>,
}

impl<'a> Writer<'a> {
    fn new(job: &'a Job) -> Self {
        let program = &job.program;
        Self {
            program,
            runtime: Runtime::new(RUNTIME),
            layout: Layout::of(program, Lack::Identity),
            marks_integers: tells_integers_from_floats(program),
            throws_values: program.throws_values(),
            function_values: program.function_values(),
            aborts: program.any(|expr| expr.is_op(Op::Abort)),
            page: job.page(STYLE),
            function: Program::MAIN,
            locals: BTreeSet::new(),
        }
    }

    fn script(mut self) -> String {
        self.page.heading();
        let top = self.page.position();
        let statements = self.mention_globals();
        for id in helpers_first(self.program) {
            self.routine(id);
        }
        self.function = Program::MAIN;
        for statement in statements {
            self.statement(statement);
        }
        self.page.insert(top, &self.runtime.pieces());
        self.page.finish()
    }

    /// Assigns each global that a routine assigns, which would otherwise be its local. Gives the
    /// statements of the top level that are still to be written.
    fn mention_globals(&mut self) -> Vec<&'a Expr> {
        let program = self.program;
        let summaries = Summaries::new(program);
        let mut shared = IdSet::default();
        for id in functions_in_order(program) {
            shared.add(&summaries.function(id).assigns);
        }
        let mut movable = assigned_first_at_top(program);
        let mut moved = BTreeMap::new();
        let mut statements = Vec::new();
        for statement in &program.function(Program::MAIN).body.parts {
            if let Node::Assign(id) = statement.node
                && shared.contains(id)
                && movable.remove(&id)
                && statement.parts[0].as_literal().is_some()
            {
                moved.insert(id, statement);
            } else {
                statements.push(statement);
            }
        }
        self.page.blank();
        for id in shared.iter() {
            let line = moved.get(&id).and_then(|statement| self.simple(statement));
            let name = self.name(id);
            self.page
                .line(&line.unwrap_or(format!("LET {name} = NULL")));
        }
        statements
    }

    fn name(&self, id: VarId) -> &'a str {
        &self.program.variable(id).name
    }

    fn routine(&mut self, id: FunctionId) {
        let function = self.program.function(id);
        let parameters: Vec<&str> = function
            .parameters
            .iter()
            .map(|&id| self.name(id))
            .collect();
        self.page.begin_function(id, function);
        self.page.open(&format!(
            "FUNC {}({})",
            function.name,
            parameters.join(", ")
        ));
        (self.function, self.locals) = (id, parameters.into_iter().collect());
        self.block(&function.body);
        self.page.end_function("END FUNC");
    }

    fn block(&mut self, block: &Expr) {
        for statement in &block.parts {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &Expr) {
        if rewrite::is_declaration(statement) {
            return;
        }
        self.page.reach(statement.span);
        if let Node::Assign(id) = statement.node {
            self.locals.insert(self.name(id));
        }
        match (&statement.node, statement.parts.as_slice()) {
            _ if let Some(line) = self.simple(statement) => self.page.line(&line),
            (Node::If, _) => self.choice(statement),
            (Node::Try, [body, variable, handler]) => self.attempt(body, variable, handler),
            (Node::While(_), [condition, body]) => {
                self.page
                    .open(&format!("WHILE {} {{", self.expression(condition)));
                self.block(body);
                self.page.close("}");
            }
            _ => self.for_loop(statement),
        }
    }

    fn for_loop(&mut self, statement: &Expr) {
        let part = |index: usize| self.expression(&statement.parts[index]);
        let name = self.name(statement.bound_variable().expect("a loop has a variable"));
        let heading = match statement.node {
            Node::Count(_, 1) => format!("{name} = {} TO {}", part(1), part(2)),
            Node::Count(_, step) => format!("{name} = {} TO {} STEP {step}", part(1), part(2)),
            _ if statement.parts[1].is_op(Op::Keys) => {
                format!(
                    "EACH {name} IN {}",
                    self.entries(&statement.parts[1].parts[0])
                )
            }
            _ => format!("EACH {name} IN {}", part(1)),
        };
        // The variable of a FOR is global unless it is local already.
        if self.function != Program::MAIN && self.locals.insert(name) {
            self.page.line(&format!("LET {name} = 0"));
        }
        self.page.open(&format!("FOR {heading} {{"));
        self.block(statement.last_part());
        self.page.close("} NEXT");
    }

    fn attempt(&mut self, body: &Expr, variable: &Expr, handler: &Expr) {
        self.page.open("TRY");
        self.block(body);
        let caught = variable.as_variable().filter(|&id| handler.mentions(id));
        match caught.map(|id| self.name(id)) {
            Some(name) if self.throws_values => {
                self.page.turn("CATCH");
                self.runtime.require("thrown_value");
                self.page.line(&format!("LET {name} = thrown_value"));
            }
            Some(_) => self
                .page
                .turn(&format!("CATCH {}", self.expression(variable))),
            None => self.page.turn("CATCH"),
        }
        if self.aborts {
            self.runtime.require("script_aborted");
            self.page.line("IF script_aborted THEN RAISE");
        }
        self.block(handler);
        self.page.close("END TRY");
    }

    fn choice(&mut self, statement: &Expr) {
        if let Some((condition, only)) = self.page.short_choice(statement)
            && let Some(inner) = self.simple(only)
            && let line = format!("IF {} THEN {inner}", self.expression(condition))
            && self.page.line_within(SHORT_LINE, &line)
        {
            return;
        }
        let (branches, otherwise) = branches(statement);
        for (index, (condition, block)) in branches.iter().enumerate() {
            let heading = format!("IF {} {{", self.expression(condition));
            self.page.branch(index, "} ELSE ", &heading);
            self.block(block);
        }
        if let Some(block) = otherwise {
            self.page.turn("} ELSE {");
            self.block(block);
        }
        self.page.close("}");
    }

    /// The text of a statement that has no block.
    fn simple(&self, statement: &Expr) -> Option<String> {
        let operand = || &statement.parts[0];
        Some(match statement.node {
            Node::Return if self.function == Program::MAIN => "EXIT".to_owned(),
            Node::Return if operand().is_nothing() => "RETURN NULL".to_owned(),
            Node::Return => format!("RETURN {}", self.result(self.function, operand())),
            Node::Throw if self.throws_values => {
                let value = self.marked(operand());
                self.runtime.call("throw_value({0})", &[value]).text
            }
            Node::Throw => format!("RAISE {}", self.shown(operand())),
            Node::Break(_) => "BREAK".to_owned(),
            Node::Continue(_) => "CONTINUE".to_owned(),
            Node::Op(Op::Exit) => "EXIT".to_owned(),
            Node::Op(Op::Abort) => {
                self.runtime
                    .call("abort_script({0})", &[self.expression(operand())])
                    .text
            }
            Node::Op(Op::Write) => match rewrite::line_text(operand()) {
                Some(line) => format!("PRINTLN {}", self.shown(&line)),
                None => format!("PRINT {}", self.shown(operand())),
            },
            Node::Assign(id) => {
                let value = self.kept_in(id, operand());
                format!("LET {} = {value}", self.name(id))
            }
            Node::Op(Op::SetItem) if self.layout.grows(&statement.parts[1]) => {
                let [list, position] = [1, 2].map(|index| self.expression(&statement.parts[index]));
                let operands = [list, position, self.marked(operand())];
                self.runtime.call("list_set({0}, {1}, {2})", &operands).text
            }
            Node::Op(Op::SetItem | Op::SetEntry) => {
                let (target, value) = assignment(statement)?;
                format!("{} = {}", self.expression(&target), self.marked(value))
            }
            Node::Op(_) | Node::Call(_) | Node::CallValue => self.expression(statement).text,
            _ => return None,
        })
    }
}
