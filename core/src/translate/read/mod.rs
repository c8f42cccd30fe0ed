//! From the shared tree to the portable form.
//!
//! Structure is read here, once for all dialects. What an operator, an index or a library function
//! does is left to the helper of that name in the dialect's prelude.

mod calls;
mod census;
mod chains;
mod choices;
mod control;
mod expression;
mod finally;
mod handlers;
mod jumps;
mod loops;
mod pattern;
mod recursion;
mod steps;
mod stretches;
mod variables;

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use self::census::Census;
use self::variables::Storage;
pub use self::variables::root;
use super::portable::{Expr, Function, FunctionId, Label, Literal, Node, Op, Program, VarId};
use crate::source::{Sources, Span};
use crate::tree::{self, ExprKind, LabelId, Var};

/// Deeper expressions are refused: no target could read them back.
const MAX_DEPTH: usize = 400;

/// What a dialect's scripts mean.
pub struct Source {
    pub prelude: &'static str,
    /// How many bits its integers have.
    pub integer_bits: u32,
    /// Lists and maps are copied when they are assigned or passed.
    pub copies: bool,
    /// A loop over a list sees the changes that its body makes.
    pub iterates_live: bool,
    /// What a prelude `with_site` is told about a node: as an operation, or as the operand that a
    /// condition or a loop has no use for.
    pub site: fn(&Reader, &tree::Expr, bool) -> Literal,
    /// Reads a node in the dialect's own way, or leaves it to [`Reader::standard`].
    pub special: fn(&mut Reader, &tree::Expr) -> Option<Expr>,
}

/// What is known while one function is read.
#[derive(Default)]
struct Scope<'a> {
    id: tree::FunctionId,
    locals: HashMap<tree::LocalId, VarId>,
    storage: Storage,
    exits: HashMap<LabelId, Exit>,
    /// What a `Goto` to each label in reach becomes.
    jumps: HashMap<LabelId, Expr>,
    /// Whether a `Goto` has been met that enters a block.
    jumps_inward: bool,
    machine: Option<steps::Machine>,
    handlers: handlers::Handlers<'a>,
    /// What each enclosing handler caught.
    caught: Vec<VarId>,
}

/// The ways out of a loop or a block.
#[derive(Clone)]
struct Exit {
    leave: Label,
    next_pass: Node,
    result: VarId,
}

pub struct Reader<'a> {
    pub program: Program,
    pub tree: &'a tree::Program,
    pub sources: &'a Sources,
    source: &'a Source,
    scope: Scope<'a>,
    globals: HashMap<tree::GlobalId, VarId>,
    /// The functions that are used as values.
    values: HashSet<tree::FunctionId>,
    /// Whether function values take a receiver before their arguments.
    values_take_receiver: bool,
    /// Captured variables that are assigned, which closures reach through a cell.
    cells: HashSet<(tree::FunctionId, tree::LocalId)>,
    census: Census<'a>,
    /// Whether some function may pop a handler of its caller's.
    pops_outward: bool,
    /// The part of a long chain that has been read already, and what stands for it.
    head_of_chain: Option<(*const tree::Expr, Expr)>,
    depth: usize,
}

pub(super) fn read(
    tree: &tree::Program,
    sources: &Sources,
    source: &Source,
    flags: BTreeSet<Rc<str>>,
) -> Program {
    let mut program = Program::new(flags);
    program.load(source.prelude);
    // Each function keeps its index, but for the top level, which changes places with the first.
    program
        .functions
        .resize(tree.functions.len(), Function::default());
    let mut values = HashSet::default();
    for root in tree.functions.iter().flat_map(tree::Function::roots) {
        root.walk(&mut |expr| {
            if let ExprKind::Function(id) | ExprKind::Closure(id, _) = expr.kind {
                values.insert(id);
            }
        });
    }
    let values_take_receiver = values
        .iter()
        .any(|&id| calls::used_receiver(tree.function(id)).is_some());
    if values_take_receiver {
        program.set_flag("receivers");
    }

    let mut reader = Reader {
        program,
        tree,
        sources,
        source,
        scope: Scope::default(),
        globals: HashMap::default(),
        values,
        values_take_receiver,
        cells: variables::cells(tree),
        pops_outward: stretches::any_pops_outward(tree),
        head_of_chain: None,
        census: Census::of(tree),
        depth: 0,
    };
    if let Some(var) = reader.census.plain_receiver.and_then(root) {
        let id = reader.variable_id(var);
        reader.program.variable_mut(id).temporary = true;
    }
    for index in 0..tree.functions.len() {
        reader.read_function(tree::FunctionId(index as u32));
    }
    recursion::refuse_endless(&mut reader.program);
    reader.program
}

impl<'a> Reader<'a> {
    /// The function that is being read.
    pub fn function(&self) -> &'a tree::Function {
        self.tree.function(self.scope.id)
    }

    pub fn function_id(&self, id: tree::FunctionId) -> FunctionId {
        match id {
            _ if id == self.tree.main => Program::MAIN,
            tree::FunctionId(0) => FunctionId(self.tree.main.0 as usize),
            _ => FunctionId(id.0 as usize),
        }
    }

    fn read_function(&mut self, id: tree::FunctionId) {
        let function = self.tree.function(id);
        let span = function.span;
        let storage = Storage::of(function, self.source.copies);
        self.scope = Scope {
            id,
            storage,
            ..Scope::default()
        };
        self.program.site = (self.source.site)(self, &function.body, false);
        let (parameters, mut items) = self.entry(function);
        let structured = if steps::needs_steps(&function.body) {
            self.with_handlers(&function.body)
        } else {
            Some(self.result(&function.body))
        };
        let value = match structured.filter(|_| !self.scope.jumps_inward) {
            Some(value) => value,
            None => self.by_steps(&function.body),
        };
        items.push(if id == self.tree.main {
            self.call("finish", vec![value], span.foot())
        } else {
            value.inside(Node::Return)
        });
        let own = self.function_id(id);
        let target = self.program.function_mut(own);
        if function.kind != tree::FunctionKind::Anonymous {
            target.name = function.name.to_string();
        }
        target.parameters = parameters;
        target.body = Expr::block(items, span);
        target.span = span;
    }

    /// The value of a node, which whoever gets it may keep.
    pub fn expr(&mut self, expr: &tree::Expr) -> Expr {
        let value = self.borrowed(expr);
        if self.scope.storage.must_copy(expr) {
            self.copy(value)
        } else {
            value
        }
    }

    pub fn exprs(&mut self, exprs: &[tree::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// The value of a node, to look into or change where it is.
    pub fn borrowed(&mut self, expr: &tree::Expr) -> Expr {
        self.long_chain(expr).unwrap_or_else(|| self.node(expr))
    }

    fn node(&mut self, expr: &tree::Expr) -> Expr {
        if self.depth >= MAX_DEPTH {
            return Expr::refusal(
                "this is nested too deeply to translate",
                "split it into several statements",
                expr.span,
            );
        }
        self.depth += 1;
        let site = (self.source.site)(self, expr, false);
        let outer = std::mem::replace(&mut self.program.site, site);
        let value = (self.source.special)(self, expr).unwrap_or_else(|| self.standard(expr));
        self.program.site = outer;
        self.depth -= 1;
        value
    }

    /// A helper that checks the value of a node, and blames that node.
    fn check(&mut self, helper: &str, operand: &tree::Expr, value: Expr) -> Expr {
        let site = (self.source.site)(self, operand, true);
        let outer = std::mem::replace(&mut self.program.site, site);
        let checked = self.call(helper, vec![value], operand.span);
        self.program.site = outer;
        checked
    }

    /// A call of a helper of the prelude.
    pub fn call(&mut self, helper: &str, arguments: Vec<Expr>, span: Span) -> Expr {
        self.program.call(helper, arguments, span)
    }

    /// As [`Program::hold`].
    pub fn hold(&mut self, name: &str, value: Expr, steps: &mut Vec<Expr>) -> Expr {
        self.program.hold(name, value, steps)
    }

    /// Holds each value in turn.
    pub fn hold_all(&mut self, name: &str, values: Vec<Expr>, steps: &mut Vec<Expr>) -> Vec<Expr> {
        values
            .into_iter()
            .map(|value| self.hold(name, value, steps))
            .collect()
    }

    /// Prints some strings as one, and then a line end if asked.
    pub fn write(&mut self, mut texts: Vec<Expr>, ends_line: bool, span: Span) -> Expr {
        if ends_line {
            texts.push(Expr::text("\n", span));
        }
        Expr::op(Op::Write, vec![Expr::op(Op::Concat, texts, span)], span)
    }

    /// Which function is being read.
    pub fn current(&self) -> tree::FunctionId {
        self.scope.id
    }

    pub fn declaration(&self, var: Var) -> &'a tree::Variable {
        match var {
            Var::Local(id) => self.function().local(id),
            Var::Global(id) => self.tree.global(id),
        }
    }
}

/// The name and the arguments of a call of the library.
pub fn native_call(expr: &tree::Expr) -> Option<(&'static str, &[tree::Expr])> {
    match &expr.kind {
        ExprKind::Call(call) if let tree::Callee::Native(native) = call.callee => {
            Some((native.name, &call.arguments))
        }
        _ => None,
    }
}
