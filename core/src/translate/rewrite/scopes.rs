//! Finds where each local variable of a flattened program begins.

use foldhash::HashMap;

use crate::translate::Job;
use crate::translate::analysis::read_unassigned;
use crate::translate::portable::{Expr, Literal, Node, Program, VarId};

/// Whether a statement only marks where a variable begins. A target without declarations skips it.
pub fn is_declaration(statement: &Expr) -> bool {
    matches!(statement.node, Node::Assign(_))
        && statement.parts[0].node == Node::Literal(Literal::Unset)
}

/// Makes each local a parameter, or the variable of a loop or handler and mentioned only inside it,
/// or else first assigned by a statement of a block that holds all its later uses.
pub fn declare(job: &mut Job) {
    job.program
        .rewrite_bodies(|program, _, body| bind_directly(program, body));
    job.infer();
    job.program.rewrite_bodies(|program, id, body| {
        let unassigned = read_unassigned(body);
        let mut locals = program.locals_in(body);
        locals.retain(|local| unassigned.contains(local));
        for parameter in &program.function(id).parameters {
            locals.remove(parameter);
        }
        let mentions = Mentions::of(body);
        let mut declarations: HashMap<usize, Vec<VarId>> = HashMap::default();
        for local in locals {
            let statement = mentions.first_needing(body, local);
            declarations.entry(statement.id).or_default().push(local);
        }
        body.rewrite(&mut |block| insert_declarations(block, &declarations));
    });
}

/// `declarations` has the variables that begin at each statement, by its id.
fn insert_declarations(block: &mut Expr, declarations: &HashMap<usize, Vec<VarId>>) {
    if block.node != Node::Block {
        return;
    }
    for statement in std::mem::take(&mut block.parts) {
        let span = statement.span;
        for &id in declarations.get(&statement.id).into_iter().flatten() {
            let unset = Expr::literal(Literal::Unset, span);
            block.parts.push(Expr::assign(id, unset, span));
        }
        block.parts.push(statement);
    }
}

/// The variable that a loop or a handler assigns its own to at once.
fn alias(expr: &Expr) -> Option<VarId> {
    let binder = Some(expr.bound_variable()?);
    let body = expr.last_part();
    let first = body.parts.first()?;
    match first.node {
        Node::Assign(id)
            if first.parts[0].as_variable() == binder
                && body.count(|part| part.node == first.node) == 1 =>
        {
            Some(id)
        }
        _ => None,
    }
}

/// Lets a loop or a handler bind the script's own variable, if nothing else mentions that.
fn bind_directly(program: &Program, body: &mut Expr) {
    let mut outside: HashMap<VarId, isize> = HashMap::default();
    body.walk(&mut |expr| {
        if let Some(id) = expr.mentioned() {
            *outside.entry(id).or_default() += 1;
        }
        if let Some((id, inside)) = alias(expr).zip(expr.parts.last()) {
            *outside.entry(id).or_default() -=
                inside.count(|part| part.mentioned() == Some(id)) as isize;
        }
    });
    body.rewrite(&mut |expr| {
        let (Some(id), Some(own)) = (alias(expr), expr.bound_variable()) else {
            return;
        };
        if outside[&id] == 0 && !program.variable(id).global {
            let body = expr.parts.last_mut().expect("it has a body");
            body.parts.remove(0);
            expr.rename(|mentioned| if mentioned == own { id } else { mentioned });
        }
    });
}

/// The ids of the nodes that mention each variable. Inference numbers a node just after its parts,
/// so these are in order, and those inside one node are a range.
struct Mentions(HashMap<VarId, Vec<usize>>);

impl Mentions {
    fn of(body: &Expr) -> Self {
        let mut mentions: HashMap<VarId, Vec<usize>> = HashMap::default();
        body.walk(&mut |expr| {
            if let Some(id) = expr.mentioned() {
                mentions.entry(id).or_default().push(expr.id);
            }
        });
        for nodes in mentions.values_mut() {
            nodes.sort_unstable();
        }
        Self(mentions)
    }

    fn inside(&self, expr: &Expr, id: VarId) -> &[usize] {
        let mut first = expr;
        while let Some(part) = first.parts.first() {
            first = part;
        }
        let nodes = &self.0[&id];
        let start = nodes.partition_point(|&node| node < first.id);
        let end = nodes.partition_point(|&node| node <= expr.id);
        &nodes[start..end]
    }

    /// The first statement of a block that mentions the variable.
    fn first<'a>(&self, block: &'a Expr, id: VarId) -> Option<&'a Expr> {
        let node = *self.inside(block, id).first()?;
        block
            .parts
            .get(block.parts.partition_point(|statement| statement.id < node))
    }

    /// Whether the statement mentions the variable outside its blocks.
    fn in_heading(&self, statement: &Expr, id: VarId) -> bool {
        let in_blocks: usize = statement
            .blocks()
            .map(|block| self.inside(block, id).len())
            .sum();
        let is_bound = statement.bound_variable() == Some(id);
        self.inside(statement, id).len() > in_blocks + usize::from(is_bound)
    }

    /// Whether every way through the block that comes out assigns the variable before reading it.
    fn assigns_first(&self, block: &Expr, id: VarId) -> bool {
        let Some(first) = self.first(block, id) else {
            return block.diverts();
        };
        match first.node {
            Node::Assign(own) => own == id && self.inside(first, id).len() == 1,
            Node::If | Node::Try => {
                !self.in_heading(first, id)
                    && first.blocks().all(|inner| self.assigns_first(inner, id))
            }
            _ => false,
        }
    }

    /// The statement to declare the variable before, as deep in the block as its uses allow.
    fn first_needing<'a>(&self, block: &'a Expr, id: VarId) -> &'a Expr {
        let statement = self.first(block, id).expect("the block mentions it");
        let uses =
            self.inside(block, id).len() - usize::from(statement.bound_variable() == Some(id));
        let holds_all = |inner: &&Expr| self.inside(inner, id).len() == uses;
        match statement.blocks().find(holds_all) {
            // One pass of a loop may read what the last one left.
            Some(inner)
                if uses > 0
                    && (statement.node.loop_label().is_none() || self.assigns_first(inner, id)) =>
            {
                self.first_needing(inner, id)
            }
            _ => statement,
        }
    }
}
