//! Finds the containers that a target with value semantics has to keep behind a handle.
//!
//! A container can be a plain value there unless it may be changed while something else holds it
//! too. So each place where a flattened program makes a second holder is looked at. If that holder
//! is an argument or a local, it matters only while that lasts.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::keys::spread;
use crate::analysis::{Effects, Summaries, Type};
use crate::translate::portable::{Action, Expr, Function, Node, Op, Program, VarId};

/// Indexes into `Program::sites`. No operation meets both a site that is here and one that is not.
pub fn shared_sites(program: &Program) -> BTreeSet<usize> {
    let summaries = Summaries::new(program);
    let mut holders = Vec::new();
    let mut shared = BTreeSet::new();
    for (_, function) in program.live() {
        Finder::new(program, &summaries, function, &mut holders).block(&function.body);
    }
    program.walk(|expr| {
        if expr.is_op(Op::Identical) {
            shared.extend(expr.parts.iter().flat_map(|part| part.ty.sites()));
        }
    });
    loop {
        spread(program, &mut shared);
        let before = shared.len();
        for holder in &holders {
            let at_risk = holder.at_risk(program, &shared);
            shared.extend(at_risk);
        }
        if shared.len() == before {
            return shared;
        }
    }
}

/// A second holder of a value.
struct Holder {
    ty: Type,
    /// The sites that may change while it lasts. `None` if it may last for ever.
    changes: Option<BTreeSet<usize>>,
}

impl Holder {
    /// The outermost changing containers that would be copied with the value.
    fn at_risk(&self, program: &Program, shared: &BTreeSet<usize>) -> Vec<usize> {
        let (mut found, mut seen) = (Vec::new(), HashSet::default());
        let mut pending: Vec<usize> = self.ty.sites().collect();
        while let Some(site) = pending.pop() {
            if shared.contains(&site) || !seen.insert(site) {
                continue;
            }
            match self
                .changes
                .as_ref()
                .map_or(program.sites[site].changes, |changes| {
                    changes.contains(&site)
                }) {
                true => found.push(site),
                false => pending.extend(program.sites[site].items.sites()),
            }
        }
        found
    }
}

struct Finder<'a> {
    program: &'a Program,
    summaries: &'a Summaries,
    function: &'a Function,
    /// The variables that may hold what something else holds too.
    borrowers: HashSet<VarId>,
    /// How many mentions of each variable are yet to be met.
    remaining: HashMap<VarId, usize>,
    /// For each variable, how many loops are around its first mention; and how many are open now.
    depths: HashMap<VarId, usize>,
    depth: usize,
    holders: &'a mut Vec<Holder>,
}

impl<'a> Finder<'a> {
    fn new(
        program: &'a Program,
        summaries: &'a Summaries,
        function: &'a Function,
        holders: &'a mut Vec<Holder>,
    ) -> Self {
        let mut borrowers: HashSet<VarId> = function.parameters.iter().copied().collect();
        let mut remaining: HashMap<VarId, usize> = HashMap::default();
        function.body.walk(&mut |expr| {
            expr.mentioned()
                .into_iter()
                .for_each(|id| *remaining.entry(id).or_default() += 1);
            match expr.node {
                Node::Assign(id) if is_held(&expr.parts[0]) => borrowers.extend([id]),
                Node::Each { .. } => borrowers.extend(expr.parts[0].as_variable()),
                _ => {}
            }
        });
        Self {
            program,
            summaries,
            function,
            borrowers,
            remaining,
            depths: HashMap::default(),
            depth: 0,
            holders,
        }
    }

    fn block(&mut self, block: &Expr) {
        for (position, statement) in block.parts.iter().enumerate() {
            self.visit(statement, &block.parts[position + 1..]);
        }
    }

    fn visit(&mut self, expr: &Expr, following: &[Expr]) {
        if let Some(id) = expr.mentioned() {
            self.remaining.entry(id).and_modify(|count| *count -= 1);
            self.depths.entry(id).or_insert(self.depth);
        }
        let is_loop = usize::from(expr.node.loop_label().is_some());
        self.depth += is_loop;
        for (index, part) in expr.parts.iter().enumerate() {
            match part.node {
                Node::Block => self.block(part),
                _ => self.visit(part, &[]),
            }
            if part.ty.sites().next().is_some() {
                self.operand(expr, index, following);
            }
        }
        self.depth -= is_loop;
    }

    fn operand(&mut self, expr: &Expr, index: usize, following: &[Expr]) {
        let value = &expr.parts[index];
        let changes = match (&expr.node, index) {
            (Node::Each { .. }, 1) => {
                let changes = Some(self.summaries.of(&expr.parts[2]).changes);
                return self.holders.push(Holder {
                    ty: expr.parts[0].ty.clone(),
                    changes,
                });
            }
            (Node::Op(Op::Append), 1) => {
                let items = self.program.sites_of(&value.ty).map(|site| Holder {
                    ty: site.items.clone(),
                    changes: None,
                });
                return self.holders.extend(items);
            }
            // Which of two holders is changed is not known until it runs.
            (Node::Op(op), _)
                if op.action() == Action::Changes(index)
                    && value.root().is_none()
                    && is_held(value) =>
            {
                None
            }
            _ if !is_held(value) || self.is_moved(expr, value) => return,
            (Node::Call(_) | Node::CallValue, _) => {
                let mut effects = Effects::default();
                self.summaries.add_own(expr, &mut effects);
                expr.parts[index + 1..]
                    .iter()
                    .for_each(|later| effects.add(&self.summaries.of(later)));
                Some(effects.changes)
            }
            (&Node::Assign(id), _) if !self.program.variable(id).global => {
                Some(self.changes_while_used(id, following))
            }
            (Node::Op(Op::SetItem | Op::SetEntry), 0) | (Node::Op(Op::Push | Op::Unshift), 1) => {
                None
            }
            (Node::Assign(_) | Node::List | Node::Map | Node::Return | Node::Throw, _) => None,
            _ => return,
        };
        self.holders.push(Holder {
            ty: value.ty.clone(),
            changes,
        });
    }

    /// Whether the value comes from a local that is its only holder, and that is finished with.
    fn is_moved(&self, user: &Expr, value: &Expr) -> bool {
        value.root().is_some_and(|id| {
            let is_last_use = self.remaining[&id] == 0 && self.depths[&id] == self.depth;
            !self.program.variable(id).global
                && !self.borrowers.contains(&id)
                && (is_last_use || user.node == Node::Return)
        })
    }

    fn changes_while_used(&self, id: VarId, following: &[Expr]) -> BTreeSet<usize> {
        let mentions = |statement: &Expr| statement.count(|expr| expr.mentioned() == Some(id));
        let total = mentions(&self.function.body);
        if following.iter().map(mentions).sum::<usize>() + 1 < total {
            return self.summaries.of(&self.function.body).changes;
        }
        let used = following
            .iter()
            .rposition(|statement| statement.mentions(id))
            .map_or(0, |last| last + 1);
        following[..used]
            .iter()
            .flat_map(|statement| self.summaries.of(statement).changes)
            .collect()
    }
}

/// Whether a value may be one that a variable or a container goes on holding.
fn is_held(value: &Expr) -> bool {
    match value.node {
        Node::Variable(_) => true,
        Node::Op(op) => op.selects() && is_held(&value.parts[0]),
        Node::If => value.parts[1..].iter().any(is_held),
        _ => false,
    }
}
