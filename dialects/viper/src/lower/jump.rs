//! Labels, and the statements that leave the straight path.

use foldhash::HashMap;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{Expr, ExprKind, LabelId, Resume, Resumption};

use super::Lowerer;
use crate::ast::{self, Block, Exit, Label, LabelKey, StmtKind};
use crate::library::traps;

/// What `ON ERROR GOTO 0` names.
const NO_HANDLER: LabelKey = LabelKey::Number(0);

#[derive(Default)]
pub(super) struct Jumps<'a> {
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
                self.scope.jumps.has_subroutine = true;
                targets.push(target);
            }
            StmtKind::OnError(target) if target.key != NO_HANDLER => {
                self.scope.jumps.has_handler = true;
                targets.push(target);
            }
            _ => {}
        });
        for target in targets {
            if !self.scope.jumps.defined.contains_key(&target.key) {
                self.errors.push(self.unknown_label(target));
            }
            let name = self.sources.slice(target.span);
            let add = || self.scope.function.add_label(name);
            self.scope.jumps.used.entry(&target.key).or_insert_with(add);
        }
    }

    fn define(&mut self, label: &'a Label) {
        let defined = &mut self.scope.jumps.defined;
        let first = *defined.entry(&label.key).or_insert(label.span);
        if first != label.span && matches!(label.key, LabelKey::Name(_)) {
            let name = self.label_name(label.span);
            let message = format!("there are two labels named `{name}`");
            let error =
                Diagnostic::error(label.span, message).with_related(first, "this is the other");
            self.errors.push(error);
        }
    }

    fn unknown_label(&self, target: &Label) -> Diagnostic {
        let name = self.sources.slice(target.span);
        let place = match self.scope.signature {
            Some(signature) => format!("`{}`", self.spelling(&signature.procedure.header.name)),
            None => "the main code".to_owned(),
        };
        let LabelKey::Name(_) = target.key else {
            return Diagnostic::error(target.span, format!("there is no line {name} in {place}"));
        };
        let message = format!("there is no label `{name}` in {place}");
        let error = Diagnostic::error(target.span, message);
        let defined = self.scope.jumps.defined.values();
        let known = defined.map(|span| self.label_name(*span));
        match self.errors.suggest(name, known) {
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
        let jumps = &self.scope.jumps;
        let id = *jumps.used.get(&label.key)?;
        (jumps.defined[&label.key] == label.span)
            .then(|| Expr::new(ExprKind::Label(id), label.span))
    }

    fn label_id(&self, target: &Label) -> LabelId {
        self.scope.jumps.used[&target.key]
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
        if !self.scope.jumps.has_handler {
            let message = "there is no `ON ERROR GOTO` here for `RESUME` to return from";
            let error = Diagnostic::error(span, message);
            return self.errors.reject(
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
        let resume = Expr::new(Resume { at, token: None }, span);
        Expr::statements(vec![resume, self.leave(span)], span)
    }

    pub(super) fn bare_return(&mut self, span: Span) -> Expr {
        let without_gosub = match self.scope.signature {
            Some(_) => self.leave(span),
            None => Expr::native(&traps::STRAY_RETURN, Vec::new(), span),
        };
        if !self.scope.jumps.has_subroutine {
            return without_gosub;
        }
        let with_gosub = Expr::new(ExprKind::ReturnFromSubroutine(None), span);
        Expr::statements(vec![with_gosub, without_gosub], span)
    }

    pub(super) fn return_value(&mut self, value: &ast::Expr, span: Span) -> Expr {
        let Some(result) = self.scope.signature.and_then(|signature| signature.result) else {
            let message = "only a FUNCTION can return a value";
            return self.errors.reject(Diagnostic::error(value.span, message));
        };
        let value = self.value_as(value, self.types[result]);
        Expr::returning(Some(value), span)
    }

    pub(super) fn exit(&mut self, exit: Exit, span: Span) -> Expr {
        let procedure = self
            .scope
            .signature
            .map(|signature| match signature.result {
                Some(_) => Exit::Function,
                None => Exit::Sub,
            });
        let wanted = word(exit);
        let message = match self.scope.loops.last() {
            _ if procedure == Some(exit) => return self.leave(span),
            _ if matches!(exit, Exit::Sub | Exit::Function) => {
                format!("`EXIT {wanted}` is not inside a {wanted}")
            }
            Some(&(innermost, label)) if innermost == exit => {
                return Expr::new(ExprKind::Break(label, None), span);
            }
            Some(&(innermost, _)) => {
                let innermost = word(innermost);
                format!("the innermost loop is a `{innermost}`, so `EXIT {wanted}` cannot leave it")
            }
            None => format!("`EXIT {wanted}` is not inside a loop"),
        };
        self.errors.reject(Diagnostic::error(span, message))
    }

    /// Leaves the main code or the procedure, with what was assigned to a FUNCTION's name.
    pub(super) fn leave(&mut self, span: Span) -> Expr {
        let result = self.scope.signature.and_then(|signature| signature.result);
        let value = result.map(|id| {
            if self.names.symbols[id].is_defined {
                self.variable(id, span)
            } else {
                Expr::constant(self.types[id].zero(), span)
            }
        });
        Expr::returning(value, span)
    }
}

fn word(exit: Exit) -> &'static str {
    match exit {
        Exit::For => "FOR",
        Exit::While => "WHILE",
        Exit::Do => "DO",
        Exit::Sub => "SUB",
        Exit::Function => "FUNCTION",
    }
}
