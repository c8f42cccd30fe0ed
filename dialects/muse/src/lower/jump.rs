//! `break` and `continue`, and the loops and blocks that they leave.

use rethrow_core::diagnostic::{Diagnostic, nearest};
use rethrow_core::source::Span;
use rethrow_core::tree::{Expr, ExprKind, LabelId};

use super::Lowerer;
use super::scope::Exit;
use crate::ast::{self, Name};

impl<'s> Lowerer<'s> {
    pub(super) fn break_loop(
        &mut self,
        name: Option<Name>,
        value: Option<&'s ast::Expr<'s>>,
        span: Span,
    ) -> Expr {
        let value = self.optional(value).map(Into::into);
        match self.find_exit("break", name, span) {
            Some(exit) => Expr::new(ExprKind::Break(exit.label, value), span),
            None => Expr::nil(span),
        }
    }

    pub(super) fn continue_loop(&mut self, name: Option<Name>, span: Span) -> Expr {
        let Some(exit) = self.find_exit("continue", name, span) else {
            return Expr::nil(span);
        };
        if !exit.is_loop {
            let message = "`continue` needs a loop, but this label is on a block";
            let error = Diagnostic::error(span, message).with_help("leave a block with `break`");
            self.errors.push(error);
        }
        Expr::new(ExprKind::Continue(exit.label), span)
    }

    pub(super) fn open_exit(&mut self, name: &str, is_loop: bool) -> LabelId {
        let label = self.scope.function.add_label(name);
        self.scope.exits.push(Exit { label, is_loop });
        label
    }

    fn find_exit(&mut self, keyword: &str, name: Option<Name>, span: Span) -> Option<Exit> {
        let name_of = |exit: &Exit| self.scope.function.label(exit.label);
        let is_meant = |exit: &&Exit| name.map_or(exit.is_loop, |name| name_of(exit) == name.text);
        if let Some(exit) = self.scope.exits.iter().rfind(is_meant) {
            return Some(*exit);
        }
        let mut error = match name {
            None => Diagnostic::error(span, format!("`{keyword}` is not inside a loop")),
            Some(name) => {
                let message = format!("no loop or block around this is labelled `@{}`", name.text);
                let similar = nearest(name.text, self.scope.exits.iter().map(name_of));
                let help = similar.map(|label| format!("did you mean `@{label}`?"));
                Diagnostic::error(name.span, message).with_optional_help(help)
            }
        };
        if !self.scope.is_module_body() {
            let help = format!("`{keyword}` cannot leave a function; `return` does");
            error = error.with_help(help);
        }
        self.errors.push(error);
        None
    }
}
