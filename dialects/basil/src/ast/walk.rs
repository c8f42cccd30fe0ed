//! Visits the parts of the syntax tree.

use rethrow_core::stack;

use super::{Expr, ExprKind, Stmt, StmtKind, Try};

impl Stmt<'_> {
    /// Visits this statement and all inside it. A routine's body is a world of its own, and is
    /// left out.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        let descend = |inner: &'a Self| stack::grow(|| inner.walk(visit));
        match &*self.kind {
            StmtKind::Block(body) | StmtKind::With(_, body) => body.iter().for_each(descend),
            StmtKind::If(_, yes, no) => std::iter::once(yes).chain(no).for_each(descend),
            StmtKind::While(_, body) | StmtKind::For(_, body) | StmtKind::ForEach(_, _, body) => {
                std::iter::once(body).for_each(descend);
            }
            StmtKind::Select(_, cases) => cases.iter().flat_map(|it| &it.body).for_each(descend),
            StmtKind::Try(Try { body, sections }) => {
                let handlers = sections.iter().flat_map(|it| &it.body);
                body.iter().chain(handlers).for_each(descend);
            }
            _ => {}
        }
    }
}

impl Expr<'_> {
    /// Whether this expression, or any inside it, passes the test.
    pub fn any(&self, test: &dyn Fn(&ExprKind) -> bool) -> bool {
        use ExprKind::*;
        let inner = |expr: &Self| stack::grow(|| expr.any(test));
        test(&self.kind)
            || match &*self.kind {
                Null | Bool(_) | Number(_) | Text(_) | Author | Variable(_) | WithTarget => false,
                Group(only) | Member(only, _) | Negate(only) | Not(only) => inner(only),
                Class(only) | Eval(only) => inner(only),
                Index(left, right) | Binary(left, _, right) => inner(left) || inner(right),
                List(items) | New(_, items) => items.iter().any(inner),
                Apply(callee, arguments) => inner(callee) || arguments.iter().any(inner),
                Interpolation(_, holes) => holes.iter().any(|(hole, _)| inner(hole)),
                Dictionary(entries) => entries.iter().any(|(_, value)| inner(value)),
            }
    }
}
