//! What evaluating something may do, and so whether it can be moved, repeated or dropped.

use std::collections::BTreeSet;

use super::reachable;
use crate::translate::portable::{Action, Expr, FunctionId, Node, Op, Program, Role, VarId};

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
    pub reads: BTreeSet<VarId>,
    pub assigns: BTreeSet<VarId>,
    /// Sites whose containers it looks into, and changes.
    pub inspects: BTreeSet<usize>,
    pub changes: BTreeSet<usize>,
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
    pub fn disturbs(&self, other: &Self) -> bool {
        !self.assigns.is_disjoint(&other.reads) || !self.changes.is_disjoint(&other.inspects)
    }

    /// Whether the two may be evaluated in either order.
    pub fn commutes_with(&self, other: &Self) -> bool {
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
        self.reads.extend(&other.reads);
        self.assigns.extend(&other.assigns);
        self.inspects.extend(&other.inspects);
        self.changes.extend(&other.changes);
    }
}

/// The effects of calling each function. They hold for as long as the inferred types do.
pub struct Summaries {
    functions: Vec<Effects>,
    /// For each site, those of everything that it holds.
    contents: Vec<BTreeSet<usize>>,
}

impl Summaries {
    pub fn new(program: &Program) -> Self {
        let contents = program
            .sites
            .iter()
            .map(|site| reachable(&program.sites, &site.items, |_| true));
        let mut summaries = Self {
            functions: vec![Effects::default(); program.functions.len()],
            contents: contents.collect(),
        };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, function) in program.live() {
                let mut effects = summaries.of(&function.body);
                effects.reads.retain(|&id| program.variable(id).global);
                effects.assigns.retain(|&id| program.variable(id).global);
                effects.calls |= function.role == Role::Script;
                // Each call says for itself whether it throws; only ending the script is left.
                effects.diverts = function.body.any(&mut |expr| summaries.ends_script(expr));
                changed |= effects != summaries.functions[id.0];
                summaries.functions[id.0] = effects;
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

    pub fn function(&self, id: FunctionId) -> &Effects {
        &self.functions[id.0]
    }

    pub fn of(&self, expr: &Expr) -> Effects {
        let mut effects = Effects::default();
        expr.walk(&mut |node| self.add_own(node, &mut effects));
        effects
    }

    /// Adds what the node does once its parts are evaluated.
    pub fn add_own(&self, expr: &Expr, effects: &mut Effects) {
        effects.computes |= matches!(expr.node, Node::Op(_) | Node::Foreign(..) | Node::Call(_));
        if let Some(binder) = expr.node.binder() {
            effects.assigns.extend(expr.parts[binder].as_variable());
        }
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
            effects.inspects.extend(
                expr.parts[0]
                    .ty
                    .sites()
                    .flat_map(|site| &self.contents[site]),
            );
        }
        match op.action() {
            Action::Changes(container) => effects.changes.extend(expr.parts[container].ty.sites()),
            Action::Prints => effects.prints = true,
            Action::Ends => effects.diverts = true,
            Action::Computes | Action::Inspects => {}
        }
    }
}

/// The functions that the node itself may call.
pub fn callees(expr: &Expr) -> Vec<FunctionId> {
    match expr.node {
        Node::Call(id) => vec![id],
        Node::CallValue => expr.parts[0].ty.functions().collect(),
        _ => Vec::new(),
    }
}
