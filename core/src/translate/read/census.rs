//! What a dialect's reader can look up about the whole tree.

use foldhash::HashMap;

use super::{Reader, native_call};
use crate::tree::{self, ExprKind, FunctionId, Var};

pub(super) struct Census<'a> {
    /// The value of each variable that is given one in only one place. A global is listed under
    /// the top level.
    values: HashMap<(FunctionId, Var), Option<&'a tree::Expr>>,
    natives: HashMap<&'static str, Vec<&'a tree::Expr>>,
    /// The receiver of a plain call, which is the same for all functions.
    pub plain_receiver: Option<&'a tree::Expr>,
}

impl<'a> Census<'a> {
    pub fn of(tree: &'a tree::Program) -> Self {
        let mut receivers = tree
            .functions
            .iter()
            .filter_map(|function| function.receiver.as_ref());
        let plain_receiver = receivers.find_map(|receiver| receiver.fallback.as_ref());
        let mut census = Self {
            values: HashMap::default(),
            natives: HashMap::default(),
            plain_receiver,
        };
        for (index, function) in tree.functions.iter().enumerate() {
            let mut note = |var, value| {
                let key = key(tree, FunctionId(index as u32), var);
                census
                    .values
                    .entry(key)
                    .and_modify(|known| *known = None)
                    .or_insert(value);
            };
            for parameter in &function.parameters {
                note(Var::Local(parameter.local), None);
            }
            function.body.walk(&mut |expr| {
                match &expr.kind {
                    ExprKind::Declare(local, value) => note(Var::Local(*local), Some(value)),
                    ExprKind::Assign(assign)
                        if let ExprKind::Variable(var) = assign.target.kind =>
                    {
                        note(var, assign.op.is_none().then_some(&assign.value));
                    }
                    _ => expr.for_each_binding(&mut |var| note(var, None)),
                }
                if let Some((name, _)) = native_call(expr) {
                    census.natives.entry(name).or_default().push(expr);
                }
            });
        }
        census
    }
}

fn key(tree: &tree::Program, function: FunctionId, var: Var) -> (FunctionId, Var) {
    (
        if matches!(var, Var::Global(_)) {
            tree.main
        } else {
            function
        },
        var,
    )
}

impl<'a> Reader<'a> {
    /// What a variable is assigned, if only one statement of the script assigns it.
    pub fn only_value(&self, var: Var) -> Option<&'a tree::Expr> {
        *self
            .census
            .values
            .get(&key(self.tree, self.scope.id, var))?
    }

    /// Every call of a function of the library.
    pub fn native_calls(&self, name: &str) -> &[&'a tree::Expr] {
        self.census.natives.get(name).map_or(&[], Vec::as_slice)
    }
}
