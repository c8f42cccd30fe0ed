//! Visits the parts of the syntax tree.

use rethrow_core::stack;

use super::{Block, Stmt, StmtKind};

/// Visits the statements of a block and of all the blocks in it, in the order of the source.
pub(crate) fn walk<'a>(block: &'a Block, visit: &mut dyn FnMut(&'a Stmt)) {
    for statement in block {
        visit(statement);
        for inner in statement.kind.blocks() {
            stack::grow(|| walk(inner, visit));
        }
    }
}

impl StmtKind {
    /// The blocks directly inside. A procedure's body is not one: it is code of its own.
    fn blocks(&self) -> Vec<&Block> {
        match self {
            Self::If(branches, otherwise) => {
                let bodies = branches.iter().map(|branch| &branch.body);
                bodies.chain(otherwise).collect()
            }
            Self::While(_, body) | Self::Do(_, body, _) => vec![body],
            Self::For(counted) => vec![&counted.body],
            Self::Select(select) => {
                let bodies = select.arms.iter().map(|arm| &arm.body);
                std::iter::once(&select.preamble).chain(bodies).collect()
            }
            _ => Vec::new(),
        }
    }
}
