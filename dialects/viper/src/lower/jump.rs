//! Labels and all that goes to them: `GOTO`, `GOSUB`, `RETURN`, `ON ERROR` and `RESUME`.

use foldhash::HashMap;
use rethrow_core::diagnostic::{self, Diagnostic};
use rethrow_core::source::Span;
use rethrow_core::syntax::MAX_ERRORS;
use rethrow_core::tree::{Expr, ExprKind, LabelId, Resume, Resumption};

use super::Lowerer;
use crate::ast::{self, Block, Label, LabelKey, StmtKind};
use crate::library::traps;

/// What `ON ERROR GOTO 0` names.
const NO_HANDLER: LabelKey = LabelKey::Number(0);

#[derive(Default)]
pub struct Jumps<'a> {
    /// Where each label is first written.
    defined: HashMap<&'a LabelKey, Span>,
    /// Only the labels that something goes to are kept in the tree.
    used: HashMap<&'a LabelKey, LabelId>,
    pub has_handler: bool,
    has_subroutine: bool,
}

impl<'a> Lowerer<'a> {
    /// Looks through the main code or a procedure, before it is lowered.
    pub(super) fn find_jumps(&mut self, code: &'a Block) {
        let mut targets = Vec::new();
        ast::walk(code, &mut |statement| match &statement.kind {
            StmtKind::Label(label) => self.define(label),
            StmtKind::Goto(target) | StmtKind::Resume(ast::Resume::Label(target)) => {
                targets.push(target)
            }
            StmtKind::Gosub(target) => {
                self.code.jumps.has_subroutine = true;
                targets.push(target);
            }
            StmtKind::OnError(target) if target.key != NO_HANDLER => {
                self.code.jumps.has_handler = true;
                targets.push(target);
            }
            _ => {}
        });
        for target in targets {
            if !self.code.jumps.defined.contains_key(&target.key) {
                self.errors.push(self.unknown_label(target));
            }
            let add = || {
                self.code
                    .function
                    .add_label(self.sources.slice(target.span))
            };
            self.code.jumps.used.entry(&target.key).or_insert_with(add);
        }
    }

    fn define(&mut self, label: &'a Label) {
        let first = *self
            .code
            .jumps
            .defined
            .entry(&label.key)
            .or_insert(label.span);
        if first != label.span && matches!(label.key, LabelKey::Name(_)) {
            let message = format!(
                "there are two labels named `{}`",
                self.label_name(label.span)
            );
            self.errors.push(
                Diagnostic::error(label.span, message).with_related(first, "this is the other"),
            );
        }
    }

    fn unknown_label(&self, target: &Label) -> Diagnostic {
        let name = self.sources.slice(target.span);
        let place = match self.code.signature {
            Some(signature) => format!("`{}`", self.spelling(&signature.procedure.header.name)),
            None => "the main code".to_owned(),
        };
        let LabelKey::Name(_) = target.key else {
            return Diagnostic::error(target.span, format!("there is no line {name} in {place}"));
        };
        let error = Diagnostic::error(
            target.span,
            format!("there is no label `{name}` in {place}"),
        );
        let known = self
            .code
            .jumps
            .defined
            .values()
            .map(|span| self.label_name(*span));
        match (self.errors.len() < MAX_ERRORS)
            .then(|| diagnostic::nearest(name, known))
            .flatten()
        {
            Some(nearest) => error.with_help(format!("did you mean `{nearest}`?")),
            None => error.with_help("the main code and each procedure have labels of their own"),
        }
    }

    fn label_name(&self, definition: Span) -> &'a str {
        self.sources
            .slice(definition)
            .trim_end_matches(':')
            .trim_end()
    }

    pub(super) fn label(&self, label: &Label) -> Option<Expr> {
        let jumps = &self.code.jumps;
        let id = *jumps.used.get(&label.key)?;
        (jumps.defined[&label.key] == label.span)
            .then(|| Expr::new(ExprKind::Label(id), label.span))
    }

    fn label_id(&self, target: &Label) -> LabelId {
        self.code.jumps.used[&target.key]
    }

    pub(super) fn goto(&self, target: &Label, span: Span) -> Expr {
        Expr::new(ExprKind::Goto(self.label_id(target)), span)
    }

    pub(super) fn gosub(&self, target: &Label, span: Span) -> Expr {
        Expr::new(ExprKind::Gosub(self.label_id(target)), span)
    }

    pub(super) fn on_error(&self, target: &Label, span: Span) -> Expr {
        match target.key {
            NO_HANDLER => Expr::new(ExprKind::PopHandler, span),
            _ => Expr::new(ExprKind::PushHandler(self.label_id(target)), span),
        }
    }

    /// With no trap pending, `RESUME` leaves the procedure.
    pub(super) fn resume(&mut self, resume: &ast::Resume, span: Span) -> Expr {
        if !self.code.jumps.has_handler {
            let error = Diagnostic::error(
                span,
                "there is no `ON ERROR GOTO` here for `RESUME` to return from",
            );
            return self.reject(
                error.with_help(
                    "a handler belongs to the procedure, or main code, that installs it",
                ),
            );
        }
        let at = match resume {
            ast::Resume::Same => Resumption::Same,
            ast::Resume::Next => Resumption::Next,
            ast::Resume::Label(target) => Resumption::Label(self.label_id(target)),
        };
        let resume = Expr::new(ExprKind::Resume(Resume { at, token: None }.into()), span);
        Expr::statements(vec![resume, self.leave(span)], span)
    }

    pub(super) fn bare_return(&mut self, span: Span) -> Expr {
        let without_gosub = match self.code.signature {
            Some(_) => self.leave(span),
            None => Expr::native(&traps::STRAY_RETURN, Vec::new(), span),
        };
        if !self.code.jumps.has_subroutine {
            return without_gosub;
        }
        Expr::statements(
            vec![
                Expr::new(ExprKind::ReturnFromSubroutine(None), span),
                without_gosub,
            ],
            span,
        )
    }

    pub(super) fn return_value(&mut self, value: &ast::Expr, span: Span) -> Expr {
        let Some(result) = self.code.signature.and_then(|signature| signature.result) else {
            return self.reject(Diagnostic::error(
                value.span,
                "only a FUNCTION can return a value",
            ));
        };
        let value = self.value_as(value, self.types[result]);
        Expr::new(ExprKind::Return(Some(value.into())), span)
    }

    /// Leaves the main code or the procedure, with what was assigned to a FUNCTION's name.
    pub(super) fn leave(&mut self, span: Span) -> Expr {
        let result = self.code.signature.and_then(|signature| signature.result);
        let value = result.map(|id| match self.names.symbols[id].is_defined {
            true => self.variable(id, span),
            false => Expr::constant(self.types[id].zero(), span),
        });
        Expr::new(ExprKind::Return(value.map(Into::into)), span)
    }
}
