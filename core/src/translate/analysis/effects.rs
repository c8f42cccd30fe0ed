//! What evaluating something may do, and so whether it can be moved, repeated or dropped.

use super::{CallGraph, IdSet, callees};

use crate::translate::portable::{Action, Expr, FunctionId, Node, Op, Program, Role, Type, VarId};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    /// It may throw, jump or end the script.
    pub diverts: bool,
    pub prints: bool,
    /// It calls a function of the script, which is kept even if it does nothing.
    pub calls: bool,
    /// It makes a container, so two evaluations are not the same value.
    pub allocates: bool,
    /// It does more than read.
    pub computes: bool,
    pub reads: IdSet<VarId>,
    pub assigns: IdSet<VarId>,
    /// Sites whose containers it looks into, and changes.
    pub inspects: IdSet<usize>,
    pub changes: IdSet<usize>,
}

impl Effects {
    pub fn writes(&self) -> bool {
        self.prints || !self.assigns.is_empty() || !self.changes.is_empty()
    }

    /// Whether nothing is lost by not evaluating it.
    pub fn is_pure(&self) -> bool {
        !self.diverts && !self.calls && !self.writes()
    }

    /// Whether it may change what the other computes.
    pub(crate) fn disturbs(&self, other: &Self) -> bool {
        !self.assigns.is_disjoint(&other.reads) || !self.changes.is_disjoint(&other.inspects)
    }

    /// Whether the two may be evaluated in either order.
    pub(crate) fn commutes_with(&self, other: &Self) -> bool {
        let cuts_off = |first: &Self, second: &Self| {
            // What is computed from a variable may count on a check of it that came first.
            let may_rely = second.computes && !first.reads.is_disjoint(&second.reads);
            first.diverts && (second.diverts || second.writes() || may_rely)
        };
        !(self.disturbs(other)
            || other.disturbs(self)
            || cuts_off(self, other)
            || cuts_off(other, self)
            || (self.prints && other.prints))
            && self.assigns.is_disjoint(&other.assigns)
            && self.changes.is_disjoint(&other.changes)
    }

    pub fn add(&mut self, other: &Self) {
        self.diverts |= other.diverts;
        self.prints |= other.prints;
        self.calls |= other.calls;
        self.computes |= other.computes;
        self.allocates |= other.allocates;
        self.reads.add(&other.reads);
        self.assigns.add(&other.assigns);
        self.inspects.add(&other.inspects);
        self.changes.add(&other.changes);
    }
}

/// The effects of calling each function. They hold for as long as the inferred types do.
pub struct Summaries {
    functions: Vec<Effects>,
    /// What each site holds.
    items: Vec<Type>,
}

impl Summaries {
    pub fn new(program: &Program) -> Self {
        let mut summaries = Self {
            functions: vec![Effects::default(); program.functions.len()],
            items: program
                .sites
                .iter()
                .map(|site| site.items.clone())
                .collect(),
        };
        let globals: IdSet<VarId> = program.globals().into_iter().collect();
        for mut group in CallGraph::of(program).groups() {
            group.retain(|&id| program.function(id).live);
            // Each function of a recursion may do all that any of them does.
            let mut effects = Effects::default();
            let mut ends_script = false;
            for function in group.iter().map(|&id| program.function(id)) {
                effects.add(&summaries.of(&function.body));
                effects.calls |= function.role == Role::Script;
                ends_script |= function.body.any(&mut |expr| summaries.ends_script(expr));
            }
            effects.reads.keep_only(&globals);
            effects.assigns.keep_only(&globals);
            // Each call says for itself whether it throws; only ending the script is left.
            effects.diverts = ends_script;
            for id in group {
                summaries.functions[id.0] = effects.clone();
            }
        }
        summaries
    }

    fn ends_script(&self, expr: &Expr) -> bool {
        match &expr.node {
            Node::Op(op) => op.action() == Action::Ends,
            Node::Refuse(_) | Node::Need(_) | Node::Caveat(_) => true,
            _ => callees(expr).iter().any(|id| self.function(*id).diverts),
        }
    }

    /// The sites of all that a value holds, at any depth.
    fn contents(&self, value: &Type) -> IdSet<usize> {
        let mut found = IdSet::default();
        let mut pending: Vec<usize> = value.sites().collect();
        while let Some(site) = pending.pop() {
            pending.extend(self.items[site].sites().filter(|&held| found.insert(held)));
        }
        found
    }

    pub fn function(&self, id: FunctionId) -> &Effects {
        &self.functions[id.0]
    }

    pub(crate) fn of_all(&self, exprs: &[Expr]) -> Effects {
        let mut effects = Effects::default();
        for expr in exprs {
            expr.walk(&mut |node| self.add_own(node, &mut effects));
        }
        effects
    }

    pub fn of(&self, expr: &Expr) -> Effects {
        self.of_all(std::slice::from_ref(expr))
    }

    /// Adds what the node does once its parts are evaluated.
    pub(crate) fn add_own(&self, expr: &Expr, effects: &mut Effects) {
        effects.computes |= matches!(expr.node, Node::Op(_) | Node::Foreign(..) | Node::Call(_));
        effects.assigns.extend(expr.bound_variable());
        match &expr.node {
            Node::Variable(id) => effects.reads.extend([*id]),
            Node::Assign(id) => effects.assigns.extend([*id]),
            Node::List | Node::Map => effects.allocates = true,
            Node::Each { .. } => effects.inspects.extend(expr.parts[1].ty.sites()),
            Node::Op(op) => self.add_operation(*op, expr, effects),
            Node::Call(_) | Node::CallValue => {
                effects.diverts |= expr.throws || expr.ty.is_never();
                for id in callees(expr) {
                    effects.add(self.function(id));
                }
            }
            Node::Return | Node::Throw | Node::Break(_) | Node::Continue(_) | Node::While(_) => {
                effects.diverts = true
            }
            Node::Refuse(_) | Node::Need(_) | Node::Caveat(_) => effects.diverts = true,
            _ => {}
        }
    }

    fn add_operation(&self, op: Op, expr: &Expr, effects: &mut Effects) {
        effects.diverts |= expr.ty.is_never();
        effects.allocates |= matches!(
            op,
            Op::Copy | Op::Filled | Op::Split | Op::Characters | Op::Keys | Op::SortedKeys
        );
        if op.container().is_some() {
            effects
                .inspects
                .extend(expr.parts.iter().flat_map(|part| part.ty.sites()));
        }
        if op == Op::Copy {
            effects.inspects.add(&self.contents(&expr.parts[0].ty));
        }
        match op.action() {
            Action::Changes(container) => effects.changes.extend(expr.parts[container].ty.sites()),
            Action::Prints => effects.prints = true,
            Action::Ends => effects.diverts = true,
            Action::Computes | Action::Inspects => {}
        }
    }
}
