//! Which containers have to be held in the same way.

use std::collections::BTreeSet;

use petgraph::unionfind::UnionFind;

use crate::translate::portable::{Expr, Node, Op, Program};

/// Adds to some sites all those that one piece of code has to treat as it treats them.
pub(super) fn spread(program: &Program, sites: &mut BTreeSet<usize>) {
    if sites.is_empty() {
        return;
    }
    let mut groups = UnionFind::new(program.sites.len());
    program.walk(|expr| {
        for container in handled_containers(expr) {
            for (site, next) in container.ty.sites().zip(container.ty.sites().skip(1)) {
                groups.union(site, next);
            }
        }
    });
    let chosen: BTreeSet<usize> = sites.iter().map(|&site| groups.find_mut(site)).collect();
    sites.extend((0..program.sites.len()).filter(|&site| chosen.contains(&groups.find_mut(site))));
}

/// The containers that a node makes or looks into.
fn handled_containers(expr: &Expr) -> Vec<&Expr> {
    match expr.node {
        Node::List | Node::Map | Node::Op(Op::Filled | Op::Split | Op::Characters) => vec![expr],
        Node::Each { .. } => vec![&expr.parts[1]],
        Node::Op(Op::Copy) => Vec::new(),
        Node::Op(Op::Keys | Op::SortedKeys) => vec![expr, &expr.parts[0]],
        Node::Op(Op::Append) => expr.parts.iter().collect(),
        Node::Op(op) if let Some(container) = op.container() => vec![&expr.parts[container]],
        _ => Vec::new(),
    }
}
