//! Finds the containers that a target with value semantics has to keep behind a handle.
//!
//! A container can be a plain value there unless it may be changed while something else holds it
//! too. So each place where a flattened program makes a second holder is looked at. If that holder
//! is an argument or a local, it matters only while that lasts.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::sites::spread;
use crate::translate::analysis::{IdSet, Summaries};
use crate::translate::portable::{Action, Expr, Function, Node, Op, Program, Type, VarId};

/// A local that lasts for more statements than this is taken to last for its whole function.
const MAX_FOLLOWED: usize = 200;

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
    changes: Option<Rc<IdSet<usize>>>,
}

impl Holder {
    /// The outermost changing containers that would be copied with the value.
    fn at_risk(&self, program: &Program, shared: &BTreeSet<usize>) -> Vec<usize> {
        let mut found = Vec::new();
        let mut seen = HashSet::default();
        let mut pending: Vec<usize> = self.ty.sites().collect();
        while let Some(site) = pending.pop() {
            if shared.contains(&site) || !seen.insert(site) {
                continue;
            }
            let changes = match &self.changes {
                Some(changes) => changes.contains(site),
                None => program.sites[site].changes,
            };
            if changes {
                found.push(site);
            } else {
                pending.extend(program.sites[site].items.sites());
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
    /// All that the function changes.
    changes: OnceCell<Rc<IdSet<usize>>>,
    /// How many mentions each variable has, and how many are yet to be met.
    totals: HashMap<VarId, usize>,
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
            if let Some(id) = expr.mentioned() {
                *remaining.entry(id).or_default() += 1;
            }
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
            changes: OnceCell::new(),
            totals: remaining.clone(),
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
                let changes = Some(Rc::new(self.summaries.of(&expr.parts[2]).changes));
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
                let mut effects = self.summaries.of_all(&expr.parts[index + 1..]);
                self.summaries.add_own(expr, &mut effects);
                Some(Rc::new(effects.changes))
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

    fn changes_while_used(&self, id: VarId, following: &[Expr]) -> Rc<IdSet<usize>> {
        match self.statements_using(id, following) {
            Some(statements) => Rc::new(self.summaries.of_all(statements).changes),
            None => {
                let of_function = || Rc::new(self.summaries.of(&self.function.body).changes);
                Rc::clone(self.changes.get_or_init(of_function))
            }
        }
    }

    /// The statements after an assignment up to the last use, if they hold every other mention.
    fn statements_using<'e>(&self, id: VarId, following: &'e [Expr]) -> Option<&'e [Expr]> {
        let mut unseen = self.totals[&id] - 1;
        if unseen > self.remaining[&id] {
            return None;
        }
        let mut count = 0;
        while unseen > 0 {
            let statement = following.get(count).filter(|_| count < MAX_FOLLOWED)?;
            unseen -= statement.count(|expr| expr.mentioned() == Some(id));
            count += 1;
        }
        Some(&following[..count])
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
