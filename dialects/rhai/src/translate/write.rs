//! Writes a program as Rhai.
//!
//! A Rhai function sees no outer variable, and every container is a value. So what functions share
//! lives in one map, `state`, which they get as `this`; and a container that two holders may change
//! lives in its `heap`, behind a handle.

use std::collections::{BTreeSet, HashSet};

use rethrow_core::source::Span;
use rethrow_core::translate::analysis::{CallGraph, Uses, callees};
use rethrow_core::translate::portable::{
    Expr, FunctionId, Kinds, Node, Op, Program, Role, VarId, reachable,
};
use rethrow_core::translate::rewrite;
use rethrow_core::translate::write::{
    Declared, Page, Style, assignment, branches, functions_in_order, update,
};
use rethrow_core::translate::{Job, Stop};

use super::expression::SUM;
use super::prepare::prepare;

pub(super) const STYLE: Style = Style {
    indent: "    ",
    comment: "//",
};

/// A statement up to this long shares a line with the `if` around it.
const SHORT_LINE: usize = 120;

pub(super) fn write(job: &mut Job) -> Result<String, Stop> {
    prepare(job)?;
    Ok(Writer::new(job).script())
}

pub(super) struct Writer<'a> {
    pub program: &'a Program,
    page: Page<'a>,
    /// The sites whose containers are in the heap.
    pub shared: BTreeSet<usize>,
    /// A handle is a list or a map around its number, because something tests its kind.
    pub wraps_handles: bool,
    /// The functions that need the state.
    pub stateful: HashSet<FunctionId>,
    /// The globals that are Rhai constants.
    pub constants: HashSet<VarId>,
    pub function: FunctionId,
    declared: Declared,
    /// The functions whose results something uses.
    used_results: HashSet<FunctionId>,
}

impl<'a> Writer<'a> {
    fn new(job: &'a Job) -> Self {
        let program = &job.program;
        let mut writer = Self {
            program,
            page: job.page(STYLE),
            shared: rewrite::shared_sites(program),
            wraps_handles: false,
            stateful: HashSet::new(),
            constants: constants(program),
            function: Program::MAIN,
            declared: Declared::default(),
            used_results: used_results(program),
        };
        writer.wraps_handles = program.any(|expr| {
            let tests = matches!(expr.node, Node::Is(kinds) if kinds != Kinds::NIL)
                || matches!(expr.node, Node::Op(op) if op.is_comparison());
            tests && expr.parts.iter().any(|part| writer.is_shared(part))
        });
        let mut users = program.live_ids();
        users.retain(|&id| {
            program
                .function(id)
                .body
                .any(&mut |expr| writer.needs_state(expr))
        });
        writer
            .stateful
            .extend(CallGraph::of(program).leading_to(users.into_iter()));
        writer
    }

    pub fn is_shared(&self, container: &Expr) -> bool {
        container.ty.sites().any(|site| self.shared.contains(&site))
    }

    fn needs_state(&self, expr: &Expr) -> bool {
        let is_state = |id| self.program.variable(id).global && !self.constants.contains(&id);
        let opens = match expr.node {
            Node::List | Node::Map => self.is_shared(expr),
            Node::Op(_) | Node::Each { .. } | Node::Foreign(..) => {
                self.is_shared(expr) || expr.parts.iter().any(|part| self.is_shared(part))
            }
            _ => false,
        };
        opens || expr.mentioned().is_some_and(is_state)
    }

    fn script(mut self) -> String {
        self.page.heading();
        if self.stateful.contains(&Program::MAIN) {
            self.page.line(if self.shared.is_empty() {
                "let state = #{};"
            } else {
                "let state = #{ heap: [] };"
            });
        }
        let mut functions = functions_in_order(self.program).into_iter().peekable();
        for statement in &self.program.function(Program::MAIN).body.parts {
            let is_due = |id: &FunctionId| {
                let function = self.program.function(*id);
                function.role == Role::Script && function.span.start <= statement.span.start
            };
            while let Some(id) = functions.next_if(is_due) {
                self.function(id);
            }
            self.statement(statement, false);
        }
        self.page.comments_before(u32::MAX);
        for id in functions {
            self.function(id);
        }
        self.fixed_helpers();
        self.page.finish()
    }

    /// The helpers that change a value in place, which a prelude cannot say.
    fn fixed_helpers(&mut self) {
        let uses = |op| self.program.any(|expr| expr.is_op(op));
        let helpers = [
            (
                !self.shared.is_empty(),
                "fn new_object(contents) { this.heap.push(contents); this.heap.len() - 1 }",
            ),
            (uses(Op::Trim), "fn trimmed(text) { text.trim(); text }"),
            (
                uses(Op::Replace),
                "fn replaced(text, from, to) { text.replace(from, to); text }",
            ),
        ];
        self.page.blank();
        for (_, text) in helpers.into_iter().filter(|(is_used, _)| *is_used) {
            self.page.line(text);
        }
    }

    fn function(&mut self, id: FunctionId) {
        let function = self.program.function(id);
        self.page.comments_before(function.span.start);
        self.page.begin_function(id, function);
        let outer = std::mem::replace(
            &mut self.declared,
            function.parameters.iter().copied().collect(),
        );
        self.function = id;
        let names: Vec<&str> = function
            .parameters
            .iter()
            .map(|&id| self.program.variable(id).name.as_str())
            .collect();
        self.page
            .open(&format!("fn {}({}) {{", function.name, names.join(", ")));
        self.statements(&function.body, true);
        // A function is worth its last statement, even one that ends in `;`.
        if function.result.may_be(Kinds::NIL)
            && leaves_value(&function.body)
            && self.used_results.contains(&id)
        {
            self.page.line("return;");
        }
        self.page.end_function("}");
        if function.role != Role::Script {
            self.page.fold_function(SHORT_LINE);
        }
        (self.function, self.declared) = (Program::MAIN, outer);
    }

    /// `is_last` says that the block's value is the function's.
    fn statements(&mut self, block: &Expr, is_last: bool) {
        let outer = self.declared.count();
        for (index, statement) in block.parts.iter().enumerate() {
            self.statement(statement, is_last && index + 1 == block.parts.len());
        }
        self.declared.truncate(outer);
    }

    fn statement(&mut self, statement: &Expr, is_last: bool) {
        self.page.reach(statement.span);
        if let Some(line) = self.simple(statement, is_last) {
            return self.page.line(&line);
        }
        let heading = match (&statement.node, statement.parts.as_slice()) {
            (Node::If, _) => return self.choice(statement, is_last),
            (Node::Try, [body, variable, handler]) => {
                self.page.open("try {");
                self.statements(body, false);
                match variable.as_variable().filter(|&id| handler.mentions(id)) {
                    Some(_) => self
                        .page
                        .turn(&format!("}} catch ({}) {{", self.expression(variable))),
                    None => self.page.turn("} catch {"),
                }
                None
            }
            (Node::While(_), [condition, _]) if condition.as_bool() == Some(true) => {
                Some("loop {".to_owned())
            }
            (Node::While(_), [condition, _]) => {
                Some(format!("while {} {{", self.condition(condition)))
            }
            (Node::Count(_, step), [variable, first, last, _]) => Some(format!(
                "for {} in {} {{",
                self.expression(variable),
                self.range(first, last, *step)
            )),
            (_, [variable, list, _]) => Some(format!(
                "for {} in {} {{",
                self.expression(variable),
                self.contents(list, Kinds::LIST)
            )),
            (node, _) => unreachable!("a flattened program has no {node:?} as a statement"),
        };
        let body = statement.last_part();
        if let Some(heading) = &heading {
            if self.program.function(self.function).role != Role::Script
                && self.one_line(heading, statement, body)
            {
                return;
            }
            self.page.open(heading);
        }
        let outer = self.declared.count();
        if let Some(id) = statement.bound_variable() {
            self.declared.push(id);
        }
        self.statements(body, false);
        self.declared.truncate(outer);
        self.page.close("}");
    }

    fn range(&self, first: &Expr, last: &Expr, step: i64) -> String {
        let from = self.expression(first);
        let to = self.expression(last);
        if step == 1 {
            return match last.as_one_less() {
                Some(end) => format!("{}..{}", from.at(SUM), self.expression(end).at(SUM)),
                None => format!("{}..={}", from.at(SUM), to.at(SUM)),
            };
        }
        let end = match last
            .as_int()
            .and_then(|last| last.checked_add(step.signum()))
        {
            Some(end) => end.to_string(),
            None if step > 0 => format!("{} + 1", to.at(SUM)),
            None => format!("{} - 1", to.at(SUM)),
        };
        format!("range({from}, {end}, {step})")
    }

    fn choice(&mut self, statement: &Expr, is_last: bool) {
        let (branches, otherwise) = branches(statement);
        if let ([(condition, block)], None) = (branches.as_slice(), otherwise)
            && self.one_line(
                &format!("if {} {{", self.condition(condition)),
                statement,
                block,
            )
        {
            return;
        }
        let is_last = is_last && statement.diverts();
        for (index, (condition, block)) in branches.iter().enumerate() {
            let heading = format!("if {} {{", self.condition(condition));
            self.page.branch(index, "} else ", &heading);
            self.statements(block, is_last);
        }
        if let Some(block) = otherwise {
            self.page.turn("} else {");
            self.statements(block, is_last);
        }
        self.page.close("}");
    }

    /// Writes a statement on one line, if its block is one short statement.
    fn one_line(&mut self, heading: &str, statement: &Expr, block: &Expr) -> bool {
        let [only] = block.parts.as_slice() else {
            return false;
        };
        let is_plain = only.mentioned().is_none_or(|id| self.is_declared(id))
            && !self.page.has_comment_in(statement.span);
        is_plain
            && self.simple(only, false).is_some_and(|action| {
                self.page
                    .line_within(SHORT_LINE, &format!("{heading} {action} }}"))
            })
    }

    fn is_declared(&self, id: VarId) -> bool {
        self.program.variable(id).global || self.declared.contains(id)
    }

    /// The text of a statement that has no block.
    fn simple(&mut self, statement: &Expr, is_last: bool) -> Option<String> {
        let operand = || self.expression(&statement.parts[0]);
        Some(match statement.node {
            Node::Assign(id) if self.constants.contains(&id) => {
                format!("const {} = {};", self.program.variable(id).name, operand())
            }
            Node::Assign(id) if !self.is_declared(id) => {
                let name = &self.program.variable(id).name;
                let line = if rewrite::is_declaration(statement) {
                    format!("let {name};")
                } else {
                    format!("let {name} = {};", operand())
                };
                self.declared.push(id);
                line
            }
            Node::Return if statement.parts[0].is_nothing() => "return;".to_owned(),
            Node::Return if is_last => operand().text,
            Node::Return => format!("return {};", operand()),
            Node::Throw => format!("throw {};", operand()),
            Node::Break(_) => "break;".to_owned(),
            Node::Continue(_) => "continue;".to_owned(),
            Node::Op(Op::Write) => {
                let line = rewrite::line_text(&statement.parts[0])
                    .unwrap_or_else(|| Expr::text("", Span::default()));
                format!("print({});", self.shown(&line))
            }
            Node::Assign(_) | Node::Op(Op::SetItem | Op::SetEntry) => {
                let (target, value) = assignment(statement)?;
                let place = self.expression(&target);
                match update(self.program, &target, value) {
                    Some((sign, operand)) => {
                        format!("{place} {sign}= {};", self.expression(&operand))
                    }
                    None => format!("{place} = {};", self.expression(value)),
                }
            }
            Node::Op(_) | Node::Call(_) | Node::CallValue => {
                format!("{};", self.expression(statement))
            }
            _ => return None,
        })
    }
}

/// Whether a block that ends without `return` might be worth something other than unit.
fn leaves_value(block: &Expr) -> bool {
    block.parts.last().is_some_and(|last| match last.node {
        Node::If | Node::Try => last.blocks().any(leaves_value),
        Node::Call(_)
        | Node::CallValue
        | Node::Op(Op::Pop | Op::Shift | Op::Remove | Op::RemoveAt) => true,
        _ => false,
    })
}

/// The globals that the top level assigns once, outside any block, and that never change.
fn constants(program: &Program) -> HashSet<VarId> {
    let main = &program.function(Program::MAIN).body;
    let uses = Uses::in_program(program);
    let is_constant = |id: &VarId| {
        let variable = program.variable(*id);
        let is_frozen = || {
            let held = reachable(&program.sites, &variable.ty);
            held.iter().all(|&site| !program.sites[site].changes)
        };
        variable.global && uses.writes(*id) == 1 && is_frozen()
    };
    let assigned_at_top = main
        .parts
        .iter()
        .filter(|statement| matches!(statement.node, Node::Assign(_)));
    assigned_at_top
        .filter_map(Expr::mentioned)
        .filter(is_constant)
        .collect()
}

fn used_results(program: &Program) -> HashSet<FunctionId> {
    let mut used = HashSet::new();
    program.walk(|expr| {
        if expr.node != Node::Block {
            used.extend(expr.parts.iter().flat_map(callees));
        }
    });
    used
}
