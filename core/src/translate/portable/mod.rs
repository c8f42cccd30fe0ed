//! The portable form: a small language whose every operation means one thing.
//!
//! Nothing in it converts, coerces or fails by itself. Containers are shared by reference, any
//! value can be thrown, and a variable belongs to one function or is global. What a dialect adds to
//! that is spelled out in the helpers of its prelude.

mod build;
mod expr;
mod kinds;
mod op;
mod prelude;
mod site;
mod types;

use std::collections::BTreeSet;

use self::prelude::Library;
use crate::source::Span;

pub use expr::{Expr, Literal, Node, Obstacle};
pub use kinds::Kinds;
pub use op::{Action, Op};
pub use site::{Key, Site, reachable};
pub use types::{Traits, Type};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(pub usize);

/// Names a loop or a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub usize);

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub functions: Vec<Function>,
    pub variables: Vec<Variable>,
    /// What inference found out about each place where a container is made.
    pub sites: Vec<Site>,
    library: Library,
    /// What [`Program::call`] passes to a helper that wants to know where it is called from.
    pub site: Literal,
    labels: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// The script's own, or its top level.
    #[default]
    Script,
    /// From a prelude. It is analysed afresh at each call, and inlined where little is left of it.
    Helper,
    /// A helper that is always inlined.
    Inline,
    /// A helper that is never inlined, because its name reads better.
    Outline,
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: String,
    pub role: Role,
    pub parameters: Vec<VarId>,
    /// Falling off its end returns nil.
    pub body: Expr,
    /// Empty for a helper.
    pub span: Span,
    /// A helper's description, which is written above it.
    pub summary: Option<String>,
    /// Inferred: whether anything calls it, and what it returns.
    pub live: bool,
    pub result: Type,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub global: bool,
    /// Not the script's own, so it may be optimised away.
    pub temporary: bool,
    /// A temporary whose name explains a helper, so that its value is not written twice.
    pub explains: bool,
    /// What it holds until it is assigned.
    pub initial: Literal,
    /// Inferred: whether `initial` can be read, and all that the variable ever holds.
    pub initial_is_read: bool,
    pub ty: Type,
}

impl Program {
    /// The top level of the script.
    pub const MAIN: FunctionId = FunctionId(0);

    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.0]
    }

    pub fn function_mut(&mut self, id: FunctionId) -> &mut Function {
        &mut self.functions[id.0]
    }

    pub fn variable(&self, id: VarId) -> &Variable {
        &self.variables[id.0]
    }

    pub fn variable_mut(&mut self, id: VarId) -> &mut Variable {
        &mut self.variables[id.0]
    }

    pub fn add_function(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId(self.functions.len() - 1)
    }

    /// A local variable that is kept under its name.
    pub fn add_variable(&mut self, name: &str) -> VarId {
        self.variables.push(Variable {
            name: name.to_owned(),
            global: false,
            temporary: false,
            explains: false,
            initial: Literal::Nil,
            initial_is_read: false,
            ty: Type::NEVER,
        });
        VarId(self.variables.len() - 1)
    }

    pub fn add_temporary(&mut self, name: &str) -> VarId {
        let id = self.add_variable(name);
        self.variable_mut(id).temporary = true;
        id
    }

    pub fn add_global(&mut self, name: &str, initial: Literal) -> VarId {
        let id = self.add_variable(name);
        self.variable_mut(id).global = true;
        self.variable_mut(id).initial = initial;
        id
    }

    /// Another variable like this one.
    pub fn duplicate(&mut self, id: VarId) -> VarId {
        self.variables.push(self.variable(id).clone());
        VarId(self.variables.len() - 1)
    }

    pub fn add_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }

    pub fn live_ids(&self) -> Vec<FunctionId> {
        self.live().map(|(id, _)| id).collect()
    }

    pub fn live(&self) -> impl Iterator<Item = (FunctionId, &Function)> {
        let all = self.functions.iter().enumerate();
        all.filter(|(_, function)| function.live)
            .map(|(index, function)| (FunctionId(index), function))
    }

    /// Visits every node of every live function, parents first.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        for (_, function) in self.live() {
            function.body.walk(&mut visit);
        }
    }

    pub fn any(&self, mut test: impl FnMut(&Expr) -> bool) -> bool {
        self.live()
            .any(|(_, function)| function.body.any(&mut test))
    }

    /// Changes the body of each live function, with the rest of the program at hand.
    pub(crate) fn rewrite_bodies(
        &mut self,
        mut change: impl FnMut(&mut Self, FunctionId, &mut Expr),
    ) {
        for id in self.live_ids() {
            let mut body = self.function_mut(id).body.take();
            change(self, id, &mut body);
            self.function_mut(id).body = body;
        }
    }

    /// Changes every node of every live function, parts first.
    pub fn rewrite(&mut self, mut change: impl FnMut(&mut Self, &mut Expr)) {
        self.rewrite_bodies(|program, _, body| body.rewrite(&mut |expr| change(program, expr)));
    }

    /// The globals that are mentioned.
    pub fn globals(&self) -> BTreeSet<VarId> {
        let mut globals = BTreeSet::new();
        self.walk(|expr| globals.extend(expr.mentioned()));
        globals.retain(|&id| self.variable(id).global);
        globals
    }

    /// The variables that some code mentions, but for the globals.
    pub fn locals_in(&self, code: &Expr) -> BTreeSet<VarId> {
        let mut locals = BTreeSet::new();
        code.walk(&mut |expr| locals.extend(expr.mentioned()));
        locals.retain(|&id| !self.variable(id).global);
        locals
    }

    /// The functions that are used as values.
    pub fn function_values(&self) -> BTreeSet<FunctionId> {
        let mut functions = BTreeSet::new();
        self.walk(|expr| {
            if let Node::Function(id) = expr.node {
                functions.insert(id);
            }
        });
        functions
    }

    /// Whether something other than a string may be thrown.
    pub fn throws_values(&self) -> bool {
        self.any(|expr| expr.node == Node::Throw && !expr.parts[0].ty.is(Kinds::STR))
    }

    /// Evaluates a value among `steps`, and gives a way to read it later. Specialising takes the
    /// variable away again wherever the order of evaluation allows.
    pub fn hold(&mut self, name: &str, value: Expr, steps: &mut Vec<Expr>) -> Expr {
        let id = self.add_temporary(name);
        let span = value.span;
        let held = Expr::variable(id, span).typed(value.ty.clone());
        steps.push(Expr::assign(id, value, span));
        held
    }

    /// The places where a container of this type may have been made.
    pub fn sites_of<'a>(&'a self, ty: &'a Type) -> impl Iterator<Item = &'a Site> {
        ty.sites().map(|site| &self.sites[site])
    }

    /// A call of a prelude's helper, or a refusal if no prelude has it.
    pub fn call(&mut self, helper: &str, mut arguments: Vec<Expr>, span: Span) -> Expr {
        match self.link(helper, arguments.len()) {
            Some(id) => {
                arguments.resize(
                    self.function(id).parameters.len(),
                    Expr::literal(self.site.clone(), span),
                );
                Expr::new(Node::Call(id), arguments, span)
            }
            None => {
                let name = helper.trim_start_matches("native ");
                let reason = format!("`{name}` has no translation");
                Expr::refusal(&reason, Obstacle::PORT_BY_HAND, span)
            }
        }
    }

    /// Gives a prelude's global its first value.
    pub fn preset(&mut self, global: &str, initial: Literal) {
        let id = self
            .prelude_global(global)
            .expect("the prelude declares it");
        self.variable_mut(id).initial = initial;
    }
}
