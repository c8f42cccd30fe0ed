//! Which functions call which.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Reversed};

use crate::translate::portable::{Expr, FunctionId, Node, Program};

/// The functions that the node itself may call.
pub fn callees(expr: &Expr) -> Vec<FunctionId> {
    match expr.node {
        Node::Call(id) => vec![id],
        Node::CallValue => expr.parts[0].ty.functions().collect(),
        _ => Vec::new(),
    }
}

pub struct CallGraph {
    /// A node has the index of its function.
    graph: DiGraph<(), ()>,
}

impl CallGraph {
    /// All the calls that live functions may make.
    pub fn of(program: &Program) -> Self {
        let mut calls = Vec::new();
        for (caller, function) in program.live() {
            function.body.walk(&mut |expr| {
                calls.extend(callees(expr).into_iter().map(|callee| (caller, callee)));
            });
        }
        Self::new(program, calls)
    }

    /// Only these calls, each as its caller and its callee.
    pub(crate) fn new(program: &Program, calls: Vec<(FunctionId, FunctionId)>) -> Self {
        let mut graph = DiGraph::new();
        for _ in &program.functions {
            graph.add_node(());
        }
        for (caller, callee) in calls {
            graph.add_edge(node(caller), node(callee), ());
        }
        Self { graph }
    }

    /// Groups of functions that all lead to each other. Each comes after those that it calls.
    pub(crate) fn groups(&self) -> Vec<Vec<FunctionId>> {
        let groups = kosaraju_scc(&self.graph).into_iter();
        groups
            .map(|group| group.into_iter().map(function).collect())
            .collect()
    }

    /// The functions that lead back to themselves.
    pub(crate) fn recursive(&self) -> Vec<FunctionId> {
        let mut groups = self.groups();
        groups.retain(|group| match group[..] {
            [only] => self.graph.contains_edge(node(only), node(only)),
            _ => true,
        });
        groups.concat()
    }

    /// These functions, and all that lead to one of them.
    pub fn leading_to(&self, ends: impl Iterator<Item = FunctionId>) -> Vec<FunctionId> {
        let callers = Reversed(&self.graph);
        let mut search = Dfs::empty(callers);
        search.stack.extend(ends.map(node));
        std::iter::from_fn(|| search.next(callers))
            .map(function)
            .collect()
    }
}

fn node(id: FunctionId) -> NodeIndex {
    NodeIndex::new(id.0)
}

fn function(node: NodeIndex) -> FunctionId {
    FunctionId(node.index())
}
