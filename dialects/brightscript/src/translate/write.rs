//! Writes a program as BrightScript.
//!
//! The top level becomes `Main`, and globals become members of the global `m`. Only a string or an
//! associative array can be thrown, so other values travel in the field `value` of one.

use rethrow_core::translate::portable::{Expr, FunctionId, Label, Node, Op, Program, Role};
use rethrow_core::translate::rewrite;
use rethrow_core::translate::write::{
    Page, Style, assignment, branches, functions_in_order, update,
};
use rethrow_core::translate::{Job, Stop};

use super::prepare::prepare;

pub(super) const STYLE: Style = Style {
    indent: "    ",
    comment: "'",
};

/// A statement up to this long shares a line with the `if` before it.
const SHORT_LINE: usize = 120;

pub(super) fn write(job: &mut Job) -> Result<String, Stop> {
    let is_wide = prepare(job)?;
    Ok(Writer::new(job, is_wide).script())
}

pub(super) struct Writer<'a> {
    pub program: &'a Program,
    page: Page<'a>,
    /// Integers are LongIntegers.
    pub is_wide: bool,
    /// Something other than a string is thrown.
    throws_values: bool,
    is_sub: bool,
    /// The word for each loop that is open.
    loops: Vec<(Label, &'static str)>,
}

impl<'a> Writer<'a> {
    fn new(job: &'a Job, is_wide: bool) -> Self {
        Self {
            program: &job.program,
            page: job.page(STYLE),
            is_wide,
            throws_values: job.program.throws_values(),
            is_sub: true,
            loops: Vec::new(),
        }
    }

    fn script(mut self) -> String {
        self.page.heading();
        let functions = functions_in_order(self.program);
        let (own, helpers): (Vec<_>, Vec<_>) = functions
            .into_iter()
            .partition(|&id| self.program.function(id).role == Role::Script);
        for id in own.into_iter().chain([Program::MAIN]).chain(helpers) {
            self.function(id);
        }
        if self
            .program
            .any(|expr| expr.node == Node::Map && self.is_case_sensitive(expr))
        {
            self.page.open("function caseSensitive(entries)");
            self.page.line("entries.SetModeCaseSensitive()");
            self.page.line("return entries");
            self.page.close("end function");
        }
        self.page.finish()
    }

    fn function(&mut self, id: FunctionId) {
        let function = self.program.function(id);
        self.is_sub = !function
            .body
            .any(&mut |expr| expr.node == Node::Return && !expr.parts[0].is_nothing());
        let word = if self.is_sub { "sub" } else { "function" };
        let name = if id == Program::MAIN {
            "Main"
        } else {
            &function.name
        };
        let parameters: Vec<&str> = function
            .parameters
            .iter()
            .map(|&id| self.program.variable(id).name.as_str())
            .collect();
        self.page.begin_function(id, function);
        self.page
            .open(&format!("{word} {name}({})", parameters.join(", ")));
        self.statements(&function.body);
        self.page.end_function(&format!("end {word}"));
    }

    fn statements(&mut self, block: &Expr) {
        for statement in block
            .parts
            .iter()
            .filter(|statement| !rewrite::is_declaration(statement))
        {
            self.page.reach(statement.span);
            match self.simple(statement) {
                Some(line) => self.page.line(&line),
                None => self.compound(statement),
            }
        }
    }

    fn compound(&mut self, statement: &Expr) {
        let (word, heading) = match (&statement.node, statement.parts.as_slice()) {
            (Node::If, _) => return self.choice(statement),
            (Node::Try, [body, variable, handler]) => return self.attempt(body, variable, handler),
            (Node::While(_), [condition, _]) => ("while", self.expression(condition).text),
            (Node::Count(_, step), [variable, first, last, _]) => {
                let [variable, first, last] =
                    [variable, first, last].map(|part| self.expression(part));
                let step = if *step == 1 {
                    String::new()
                } else {
                    format!(" step {step}")
                };
                ("for", format!("{variable} = {first} to {last}{step}"))
            }
            (_, [variable, list, _]) => (
                "for",
                format!(
                    "each {} in {}",
                    self.expression(variable),
                    self.expression(list)
                ),
            ),
            (node, _) => unreachable!("a flattened program has no {node:?} as a statement"),
        };
        self.page.open(&format!("{word} {heading}"));
        self.loops
            .extend(statement.node.loop_label().map(|label| (label, word)));
        self.statements(statement.last_part());
        self.loops.pop();
        self.page.close(&format!("end {word}"));
    }

    fn attempt(&mut self, body: &Expr, variable: &Expr, handler: &Expr) {
        let name = self.expression(variable);
        self.page.open("try");
        self.statements(body);
        self.page.turn(&format!("catch {name}"));
        if variable
            .as_variable()
            .is_some_and(|id| handler.mentions(id))
        {
            let field = if self.throws_values {
                "value"
            } else {
                "message"
            };
            self.page.line(&format!("{name} = {name}.{field}"));
        }
        self.statements(handler);
        self.page.close("end try");
    }

    fn choice(&mut self, statement: &Expr) {
        let (branches, otherwise) = branches(statement);
        let only = |block: &Expr| {
            if let [only] = block.parts.as_slice() {
                self.simple(only)
            } else {
                None
            }
        };
        if let [(condition, block)] = branches.as_slice()
            && !self.page.has_comment_in(statement.span)
            && let Some(first) = only(block).filter(|first| {
                otherwise.is_none() || !first.starts_with("print") && first != "return"
            })
            && let Some(rest) = otherwise.map_or(Some(String::new()), |block| {
                Some(format!(" else {}", only(block)?))
            })
        {
            let line = format!("if {} then {first}{rest}", self.expression(condition));
            if self.page.line_within(SHORT_LINE, &line) {
                return;
            }
        }
        for (index, (condition, block)) in branches.iter().enumerate() {
            let heading = format!("if {} then", self.expression(condition));
            self.page.branch(index, "else ", &heading);
            self.statements(block);
        }
        if let Some(block) = otherwise {
            self.page.turn("else");
            self.statements(block);
        }
        self.page.close("end if");
    }

    /// The text of a statement that has no block.
    fn simple(&self, statement: &Expr) -> Option<String> {
        let operand = || self.expression(&statement.parts[0]);
        let loop_word = |label| {
            self.loops
                .iter()
                .rfind(|(own, _)| *own == label)
                .map_or("while", |(_, word)| word)
        };
        Some(match statement.node {
            Node::Return if self.is_sub => "return".to_owned(),
            Node::Return => format!("return {}", operand()),
            Node::Throw if self.throws_values => format!("throw {{ value: {} }}", operand()),
            Node::Throw => format!("throw {}", operand()),
            Node::Break(label) => format!("exit {}", loop_word(label)),
            Node::Continue(label) => format!("continue {}", loop_word(label)),
            Node::Op(Op::Exit) => "end".to_owned(),
            Node::Op(Op::Abort) => "stop".to_owned(),
            Node::Op(Op::Write) => match rewrite::line_text(&statement.parts[0]) {
                Some(line) => format!("print {}", self.expression(&line)),
                None => format!("print {};", operand()),
            },
            Node::Assign(_) | Node::Op(Op::SetItem | Op::SetEntry) => {
                let (target, value) = assignment(statement)?;
                let place = self.expression(&target);
                match update(self.program, &target, value) {
                    Some((sign, operand)) => {
                        format!("{place} {sign}= {}", self.expression(&operand))
                    }
                    None => format!("{place} = {}", self.expression(value)),
                }
            }
            Node::Op(_) | Node::Call(_) | Node::CallValue => self.expression(statement).text,
            _ => return None,
        })
    }
}
