//! Writes a program as Muse.
//!
//! Nothing is hoisted, so functions come before the top level. A list that changes its length is a
//! map from positions, and a map that loses keys is kept inside another.

use std::collections::BTreeSet;

use rethrow_core::translate::analysis::Uses;
use rethrow_core::translate::portable::{
    Expr, FunctionId, Kinds, Label, Node, Op, Program, Traits, VarId,
};
use rethrow_core::translate::rewrite::{self, Lack, Layout};
use rethrow_core::translate::write::{
    Declared, Page, Runtime, Style, assigned_first_at_top, assignment, branches, helpers_first,
};
use rethrow_core::translate::{Job, Stop};

use super::prepare::{RUNTIME, prepare};

pub(super) const STYLE: Style = Style {
    indent: "  ",
    comment: "#",
};

/// A statement up to this long shares a line with the `if` around it.
const SHORT_LINE: usize = 90;

pub(super) fn write(job: &mut Job) -> Result<String, Stop> {
    prepare(job)?;
    Ok(Writer::new(job).script())
}

pub(super) struct Writer<'a> {
    pub program: &'a Program,
    pub runtime: Runtime,
    pub layout: Layout,
    pub exact: bool,
    page: Page<'a>,
    function: FunctionId,
    /// The variables in scope.
    declared: Declared,
    uses: Uses,
    /// The open loops and blocks, with the name of each that has one.
    exits: Vec<(Label, Option<String>)>,
    /// The script may end from inside a function or as a failure, which it does by throwing.
    stops: bool,
}

impl<'a> Writer<'a> {
    fn new(job: &'a Job) -> Self {
        let program = &job.program;
        Self {
            program,
            runtime: Runtime::new(RUNTIME),
            layout: Layout::of(program, Lack::KindTests),
            exact: job.options.exact,
            page: job.page(STYLE),
            function: Program::MAIN,
            declared: Declared::default(),
            uses: Uses::in_program(program),
            exits: Vec::new(),
            stops: exits_from_function(program) || program.any(|expr| expr.is_op(Op::Abort)),
        }
    }

    fn script(mut self) -> String {
        self.page.heading();
        let top = self.page.position();
        let globals = self.program.globals();
        self.declared = globals.iter().copied().collect();
        for id in helpers_first(self.program) {
            self.function(id);
        }
        self.top_level(globals);
        self.page.insert(top, &self.runtime.pieces());
        self.page.finish()
    }

    fn top_level(&mut self, mut globals: BTreeSet<VarId>) {
        self.function = Program::MAIN;
        let body = &self.program.function(Program::MAIN).body;
        let is_guarded = exits_from_function(self.program);
        if !is_guarded {
            globals = &globals - &assigned_first_at_top(self.program);
        }
        for &id in &globals {
            self.page
                .line(&format!("var {};", self.program.variable(id).name));
        }
        self.declared = globals.into_iter().collect();
        if is_guarded {
            self.page.open("try {");
            self.block(body, false);
            self.page.close("} catch nil if stopping {};");
        } else {
            self.block(body, false);
        }
    }

    fn function(&mut self, id: FunctionId) {
        let function = self.program.function(id);
        self.function = id;
        let name = |&id: &VarId| self.program.variable(id).name.as_str();
        let parameters: Vec<&str> = function.parameters.iter().map(name).collect();
        let heading = format!("fn {}({})", function.name, parameters.join(", "));
        self.page.begin_function(id, function);
        if !self.page.has_comment_in(function.span)
            && let Some(result) = as_expression(&function.body)
            && let line = format!("{heading} => {};", self.expression(&result))
            && line.len() <= SHORT_LINE
        {
            return self.page.whole_function(&line);
        }
        self.page.open(&format!("{heading} {{"));
        self.bound_block(&function.parameters, &function.body, true);
        self.page.end_function("};");
    }

    /// A block that starts with these variables, which Muse does not let it assign.
    fn bound_block(&mut self, bound: &[VarId], block: &Expr, is_result: bool) {
        let outer = self.declared.count();
        for &id in bound {
            self.declared.push(id);
            if block.contains(&Node::Assign(id)) {
                let name = &self.program.variable(id).name;
                self.page.line(&format!("var {name} = {name};"));
            }
        }
        self.block(block, is_result);
        self.declared.truncate(outer);
    }

    /// `is_result` says that the function is worth what the block is.
    fn block(&mut self, block: &Expr, is_result: bool) {
        let outer = self.declared.count();
        for (index, statement) in block.parts.iter().enumerate() {
            self.page.reach(statement.span);
            let is_result = is_result && index + 1 == block.parts.len();
            match self.simple(statement, is_result) {
                Some(line) => self.page.line(&line),
                None => self.compound(statement, is_result),
            }
        }
        self.declared.truncate(outer);
    }

    fn compound(&mut self, statement: &Expr, is_result: bool) {
        let gives = |block: &Expr| block.contains(&Node::Return);
        let is_result = is_result && statement.blocks().any(gives);
        let end = if is_result { "}" } else { "};" };
        match (&statement.node, statement.parts.as_slice()) {
            (Node::If, _) => self.choice(statement, is_result),
            (Node::Try, [body, variable, handler]) => {
                self.page.open("try {");
                self.block(body, is_result);
                let guard = if self.stops { " if not stopping" } else { "" };
                let binding = self.binding(variable, handler);
                self.page.turn(&format!("}} catch {binding}{guard} {{"));
                self.bound_block(variable.as_variable().as_slice(), handler, is_result);
                self.page.close(end);
            }
            _ => self.repeat(statement),
        }
    }

    fn binding(&self, variable: &Expr, body: &Expr) -> String {
        match variable.as_variable() {
            Some(id) if body.mentions(id) => self.expression(variable).text,
            _ => "_".to_owned(),
        }
    }

    /// A loop or a labelled block.
    fn repeat(&mut self, statement: &Expr) {
        let body = statement.last_part();
        let (label, heading, bound) = match (&statement.node, statement.parts.as_slice()) {
            (&Node::While(label), [condition, _]) if condition.as_bool() == Some(true) => {
                (label, "loop ".to_owned(), None)
            }
            (&Node::While(label), [condition, _]) => {
                (label, format!("while {} ", self.condition(condition)), None)
            }
            (&Node::Each { label, .. }, [variable, list, _]) => {
                let list = match list.node {
                    Node::Op(Op::Split) => self.filled("{0}.split({1})", list).text,
                    _ => self.condition(list),
                };
                let heading = format!("for {} in {list} ", self.binding(variable, body));
                (label, heading, variable.as_variable())
            }
            (&Node::Labeled(label), _) => (label, String::new(), None),
            (node, _) => unreachable!("a flattened program has no {node:?} as a statement"),
        };
        let jumps = |inner: &Expr| {
            inner.contains(&Node::Break(label)) || inner.contains(&Node::Continue(label))
        };
        let from_inner_loop =
            body.any(&mut |inner| inner.node.loop_label().is_some() && jumps(inner));
        let word = if heading.is_empty() { "block" } else { "outer" };
        let name = (heading.is_empty() || from_inner_loop).then(|| {
            match self.exits.iter().filter(|(_, name)| name.is_some()).count() {
                0 => format!("@{word}"),
                around => format!("@{word}{}", around + 1),
            }
        });
        let prefix = name.as_ref().map(|name| format!("{name}: "));
        self.page
            .open(&format!("{}{heading}{{", prefix.unwrap_or_default()));
        self.exits.push((label, name));
        self.bound_block(bound.as_slice(), body, false);
        self.exits.pop();
        self.page.close("};");
    }

    fn choice(&mut self, statement: &Expr, is_result: bool) {
        if let Some((condition, only)) = self.page.short_choice(statement)
            && !matches!(only.node, Node::Assign(id) if !self.declared.contains(id))
            && let Some(inner) = self.simple(only, false)
            && let line = format!("if {} {{ {inner} }};", self.condition(condition))
            && self.page.line_within(SHORT_LINE, &line)
        {
            return;
        }
        let (branches, otherwise) = branches(statement);
        for (index, (condition, block)) in branches.iter().enumerate() {
            let heading = format!("if {} {{", self.condition(condition));
            self.page.branch(index, "} else ", &heading);
            self.block(block, is_result);
        }
        if let Some(block) = otherwise {
            self.page.turn("} else {");
            self.block(block, is_result);
        }
        self.page.close(if is_result { "}" } else { "};" });
    }

    /// The text of a statement that has no block.
    fn simple(&mut self, statement: &Expr, is_result: bool) -> Option<String> {
        if let Node::Assign(id) = statement.node {
            return Some(self.assign(id, statement));
        }
        let operand = || self.expression(&statement.parts[0]);
        let jump = |word: &str, label| match self.exits.iter().rfind(|(own, _)| *own == label) {
            Some((_, Some(name))) => format!("{word} {name}"),
            _ => word.to_owned(),
        };
        let is_top = self.function == Program::MAIN;
        let text = match statement.node {
            Node::Return if is_result => return Some(operand().text),
            Node::Return if statement.parts[0].is_nothing() => "return".to_owned(),
            Node::Return => format!("return {}", operand()),
            Node::Throw => format!("throw {}", operand()),
            Node::Break(label) => jump("break", label),
            Node::Continue(label) => jump("continue", label),
            Node::Op(Op::Exit) if is_top => "return".to_owned(),
            Node::Op(Op::Exit) => self.filled("stop_script(nil)", statement).text,
            Node::Op(Op::Abort) => self.filled("stop_script({0})", statement).text,
            Node::Op(Op::Write) => self.print(&statement.parts[0]),
            Node::Op(Op::SetItem | Op::SetEntry) => {
                let (target, value) = assignment(statement)?;
                format!("{} = {}", self.expression(&target), self.expression(value))
            }
            Node::Op(_) | Node::Call(_) | Node::CallValue => self.expression(statement).text,
            _ => return None,
        };
        Some(text + ";")
    }

    fn assign(&mut self, id: VarId, statement: &Expr) -> String {
        let variable = self.program.variable(id);
        let name = &variable.name;
        let value = self.expression(&statement.parts[0]);
        if self.declared.contains(id) {
            return format!("{name} = {value};");
        }
        self.declared.push(id);
        if rewrite::is_declaration(statement) {
            return format!("var {name};");
        }
        let word = if self.uses.writes(id) == 1 {
            "let"
        } else {
            "var"
        };
        format!("{word} {name} = {value};")
    }

    /// Whether Muse's own comparison of these operands could differ from an exact one.
    pub(super) fn is_delicate(&self, op: Op, left: &Expr, right: &Expr) -> bool {
        if !left.ty.may_be(Kinds::FLOAT) || !right.ty.may_be(Kinds::FLOAT) {
            return false;
        }
        let either = |traits| left.ty.may_have(traits) || right.ty.may_have(traits);
        let may_be_nan = |operand: &Expr| {
            operand.as_literal().is_none()
                && operand.ty.may_have(Traits::NEGATIVE)
                && (self.exact || operand.ty.may_have(Traits::FRACTION))
        };
        let zeros = left.ty.may_have(Traits::ZERO) && right.ty.may_have(Traits::ZERO);
        match op {
            Op::Equal | Op::NotEqual => self.exact || either(Traits::FRACTION),
            _ => may_be_nan(left) || may_be_nan(right) || zeros && either(Traits::NEGATIVE),
        }
    }
}

fn exits_from_function(program: &Program) -> bool {
    let mut functions = program.live().filter(|(id, _)| *id != Program::MAIN);
    functions.any(|(_, function)| function.body.contains(&Node::Op(Op::Exit)))
}

/// What a block returns, if that is all it does.
fn as_expression(block: &Expr) -> Option<Expr> {
    match block.parts.as_slice() {
        [only] if only.node == Node::Return => Some(only.parts[0].clone()),
        [only] if only.node == Node::If => {
            let [then, otherwise] = [1, 2].map(|index| as_expression(&only.parts[index]));
            Some(Expr::branch(
                only.parts[0].clone(),
                then?,
                otherwise?,
                only.span,
            ))
        }
        _ => None,
    }
}
