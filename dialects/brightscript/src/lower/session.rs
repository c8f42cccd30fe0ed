//! What one entry of a REPL leaves for the next.

use foldhash::HashSet;

use rethrow_core::source::Span;
use rethrow_core::tree::{Expr, ExprKind, GlobalId, Reach, Var, Variable};

use super::Lowerer;

/// What the earlier entries of a REPL defined. All names are in lower case.
#[derive(Clone, Default)]
pub(super) struct Session {
    pub variables: HashSet<String>,
    pub functions: HashSet<String>,
    pub has_global_aa: bool,
}

impl Lowerer<'_> {
    /// In a REPL, functions are called through variables, so that a later entry can replace one.
    pub(super) fn session_definitions(&mut self) -> Vec<Expr> {
        let Some(session) = &mut self.session else {
            return Vec::new();
        };
        session.functions.extend(self.functions.keys().cloned());
        let definitions = self.functions.clone().into_iter();
        definitions
            .map(|(key, (id, span))| {
                let variable = self.session_function(&key, span);
                Expr::assign(variable, Expr::new(ExprKind::Function(id), span), span)
            })
            .collect()
    }

    pub(super) fn session_function(&mut self, key: &str, span: Span) -> Expr {
        let global = self.session_global(Variable::new(&format!("{key}()"), span));
        Expr::variable(Var::Global(global), span)
    }

    pub(super) fn session_global(&mut self, variable: Variable) -> GlobalId {
        let known = self.session_globals.entry(variable.name.to_string());
        let reach = Reach::Session;
        *known.or_insert_with(|| self.program.add_global(Variable { reach, ..variable }))
    }
}
