//! How each variable of a program is used.

use foldhash::HashMap;

use crate::tree::{Expr, ExprKind, FunctionId, Program, Var};

/// A variable of the whole program: a local has its function.
type Slot = (Option<FunctionId>, Var);

fn slot(function: FunctionId, var: Var) -> Slot {
    (matches!(var, Var::Local(_)).then_some(function), var)
}

#[derive(Default)]
struct Usage<'a> {
    /// How often it is named, as a target too.
    mentions: usize,
    is_stored: bool,
    sole_value: Option<&'a Expr>,
}

#[derive(Default)]
pub(super) struct Survey<'a> {
    usages: HashMap<Slot, Usage<'a>>,
}

impl<'a> Survey<'a> {
    pub fn of(program: &'a Program) -> Self {
        let mut survey = Self::default();
        for (id, function) in (0..).map(FunctionId).zip(&program.functions) {
            let parameters = function.parameters.iter().map(|it| it.local);
            let receiver = function.receiver.iter().map(|it| it.local);
            let captures = function.captures.iter().copied();
            for local in parameters.chain(receiver).chain(captures) {
                survey.store(id, Var::Local(local), None);
            }
            for root in function.roots() {
                root.walk(&mut |expr| survey.note(id, expr));
            }
        }
        survey
    }

    pub fn is_stored(&self, function: FunctionId, var: Var) -> bool {
        self.usage(function, var).is_some_and(|it| it.is_stored)
    }

    /// What is stored in a variable that only one place stores into.
    pub fn sole_value(&self, function: FunctionId, var: Var) -> Option<&'a Expr> {
        self.usage(function, var)?.sole_value
    }

    pub fn mentions(&self, function: FunctionId, var: Var) -> usize {
        self.usage(function, var).map_or(0, |it| it.mentions)
    }

    fn usage(&self, function: FunctionId, var: Var) -> Option<&Usage<'a>> {
        self.usages.get(&slot(function, var))
    }

    fn note(&mut self, function: FunctionId, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Variable(var) => {
                let usage = self.usages.entry(slot(function, *var)).or_default();
                usage.mentions += 1;
            }
            ExprKind::Declare(local, value) => {
                self.store(function, Var::Local(*local), Some(value));
            }
            ExprKind::Assign(assign) => {
                if let ExprKind::Variable(var) = assign.target.kind {
                    self.store(function, var, assign.op.is_none().then_some(&assign.value));
                }
            }
            // The closure may store into what it shares.
            ExprKind::Closure(_, shared) => {
                for local in shared {
                    self.store(function, Var::Local(*local), None);
                }
            }
            _ => expr.for_each_binding(&mut |var| self.store(function, var, None)),
        }
    }

    fn store(&mut self, function: FunctionId, var: Var, value: Option<&'a Expr>) {
        let usage = self.usages.entry(slot(function, var)).or_default();
        usage.sole_value = value.filter(|_| !usage.is_stored);
        usage.is_stored = true;
    }
}
