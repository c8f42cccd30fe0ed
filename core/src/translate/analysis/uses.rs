//! Where variables are read and assigned.

use foldhash::{HashMap, HashSet};

use crate::translate::portable::{Expr, Node, Program, VarId};

/// How often each variable is read, and how often assigned.
#[derive(Default)]
pub struct Uses {
    reads: HashMap<VarId, usize>,
    writes: HashMap<VarId, usize>,
}

impl Uses {
    pub fn of(expr: &Expr, parameters: &[VarId]) -> Self {
        let mut uses = Self::default();
        uses.writes.extend(parameters.iter().map(|&id| (id, 1)));
        uses.add(expr);
        uses
    }

    /// In all live functions, not counting that a call assigns the parameters.
    pub fn in_program(program: &Program) -> Self {
        let mut uses = Self::default();
        for (_, function) in program.live() {
            uses.add(&function.body);
        }
        uses
    }

    pub(crate) fn add_reads(&mut self, id: VarId, count: usize) {
        *self.reads.entry(id).or_default() += count;
    }

    pub(crate) fn add(&mut self, expr: &Expr) {
        let binder = expr.node.binder();
        match expr.node {
            Node::Variable(id) => *self.reads.entry(id).or_default() += 1,
            Node::Assign(id) => *self.writes.entry(id).or_default() += 1,
            _ => {}
        }
        for (index, part) in expr.parts.iter().enumerate() {
            match part.as_variable().filter(|_| binder == Some(index)) {
                Some(id) => *self.writes.entry(id).or_default() += 1,
                None => self.add(part),
            }
        }
    }

    pub fn reads(&self, id: VarId) -> usize {
        self.reads.get(&id).copied().unwrap_or(0)
    }

    pub fn writes(&self, id: VarId) -> usize {
        self.writes.get(&id).copied().unwrap_or(0)
    }
}

/// The variables that are read somewhere with no assignment before it in the same block or one
/// around it. A loop or a handler assigns its own variable.
pub(crate) fn read_unassigned(body: &Expr) -> HashSet<VarId> {
    let mut unassigned = HashSet::default();
    scan(body, &mut HashSet::default(), &mut unassigned);
    unassigned
}

fn scan(expr: &Expr, assigned: &mut HashSet<VarId>, unassigned: &mut HashSet<VarId>) {
    unassigned.extend(expr.as_variable().filter(|id| !assigned.contains(id)));
    let mut own = Vec::new();
    for (index, part) in expr.parts.iter().enumerate() {
        if index + 1 == expr.parts.len() {
            own.extend(expr.bound_variable().filter(|&id| assigned.insert(id)));
        }
        if expr.node.binder() != Some(index) {
            scan(part, assigned, unassigned);
        }
        if let (Node::Block, &Node::Assign(id)) = (&expr.node, &part.node)
            && assigned.insert(id)
        {
            own.push(id);
        }
    }
    for id in own {
        assigned.remove(&id);
    }
}
