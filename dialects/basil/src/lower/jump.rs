//! Labels, and the statements that leave the straight path.

use foldhash::HashMap;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{Expr, ExprKind, LabelId};
use rethrow_core::value::Str;

use super::{Lowerer, compile_error};
use crate::ast::{self, Name, Stmt, StmtKind};
use crate::library::intrinsics;

pub(super) const MOST_GOSUBS: usize = 4096;

/// A construct that may be entered only at its start.
#[derive(Clone, Copy)]
pub(super) enum Fence {
    Try,
    ForEach,
    With,
}

const FENCE_NAMES: [&str; 3] = ["TRY block", "FOR EACH loop", "WITH block"];

/// Where BREAK and CONTINUE go.
#[derive(Clone, Copy)]
pub(super) struct LoopExits {
    pub label: LabelId,
    /// The block that CONTINUE leaves, if more of the pass follows the body.
    pub body: Option<LabelId>,
}

/// The labels and loops of one routine.
#[derive(Default)]
pub(super) struct Jumps {
    has_gosub: bool,
    ids: HashMap<Str, LabelId>,
    places: HashMap<LabelId, Place>,
    uses: Vec<(LabelId, Span)>,
    /// The innermost open fence of each kind, in the order of [`Fence`].
    fences: [Option<Span>; 3],
    pub loops: Vec<LoopExits>,
}

struct Place {
    span: Span,
    fences: [Option<Span>; 3],
}

impl Jumps {
    pub fn within(body: &[Stmt]) -> Self {
        let mut has_gosub = false;
        for statement in body {
            statement.walk(&mut |it| has_gosub |= matches!(*it.kind, StmtKind::Gosub(_)));
        }
        Self {
            has_gosub,
            ..Self::default()
        }
    }

    /// How many labels have been placed so far.
    pub fn label_count(&self) -> usize {
        self.places.len()
    }
}

impl Place {
    /// Why a jump from there may not land here.
    fn objection(&self, from: Span) -> Option<&'static str> {
        let mut fences = self.fences.iter().zip(FENCE_NAMES);
        let crossed = fences.find(|(fence, _)| fence.is_some_and(|it| !it.contains(from.start)));
        crossed.map(|(_, construct)| construct)
    }
}

impl Lowerer<'_> {
    /// Lowers statements whose labels may be named only among them.
    pub(super) fn fenced_block(&mut self, fence: Fence, body: &[Stmt], span: Span) -> Expr {
        let ends = body.first().zip(body.last());
        let extent = ends.map(|(first, last)| first.span.to(last.span));
        let outer = std::mem::replace(&mut self.scope.jumps.fences[fence as usize], extent);
        let block = self.block(body, span);
        self.scope.jumps.fences[fence as usize] = outer;
        block
    }

    pub(super) fn label(&mut self, name: Name) -> Expr {
        let label = self.label_id(name);
        let jumps = &mut self.scope.jumps;
        let place = Place {
            span: name.span,
            fences: jumps.fences,
        };
        let first = jumps.places.entry(label).or_insert(place).span;
        if first != name.span {
            let error = compile_error(name.span, format!("Duplicate label: {}", name.text));
            return self
                .errors
                .reject(error.with_related(first, "the first is here"));
        }
        Expr::new(ExprKind::Label(label), name.span)
    }

    pub(super) fn jump_target(&mut self, name: Name) -> LabelId {
        let label = self.label_id(name);
        self.scope.jumps.uses.push((label, name.span));
        label
    }

    fn label_id(&mut self, name: Name) -> LabelId {
        let known = self.scope.jumps.ids.entry(name.text.into());
        *known.or_insert_with(|| self.scope.function.add_label(name.text))
    }

    /// Checks each jump of the routine, now that all its labels are placed.
    pub(super) fn check_jumps(&mut self) {
        for (label, span) in std::mem::take(&mut self.scope.jumps.uses) {
            let objection = self.objection_to_jump(label, span);
            self.errors.extend(objection);
        }
    }

    fn objection_to_jump(&self, label: LabelId, span: Span) -> Option<Diagnostic> {
        let name_of = |label: &LabelId| self.scope.function.label(*label);
        let (name, places) = (name_of(&label), &self.scope.jumps.places);
        let Some(place) = places.get(&label) else {
            let help = match self.errors.suggest(name, places.keys().map(name_of)) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "a label belongs to its own routine, or to the top level".to_owned(),
            };
            return Some(compile_error(span, format!("Undefined label: {name}")).with_help(help));
        };
        let construct = place.objection(span)?;
        let error = compile_error(span, format!("Cannot jump into a {construct}: {name}"));
        Some(error.with_related(place.span, "the label is here"))
    }

    pub(super) fn break_loop(&mut self, span: Span) -> Expr {
        match self.scope.jumps.loops.last() {
            Some(exits) => Expr::new(ExprKind::Break(exits.label, None), span),
            None => self
                .errors
                .reject(compile_error(span, "BREAK used outside of loop")),
        }
    }

    pub(super) fn continue_loop(&mut self, span: Span) -> Expr {
        match self.scope.jumps.loops.last() {
            Some(LoopExits {
                body: Some(body), ..
            }) => Expr::new(ExprKind::Break(*body, None), span),
            Some(LoopExits { label, .. }) => Expr::new(ExprKind::Continue(*label), span),
            None => self
                .errors
                .reject(compile_error(span, "CONTINUE used outside of loop")),
        }
    }

    pub(super) fn return_value(&mut self, value: &ast::Expr, span: Span) -> Expr {
        if !self.is_in_routine() {
            return Expr::statements(Vec::new(), span);
        }
        Expr::returning(Some(self.expression(value)), span)
    }

    /// A bare RETURN, or RETURN TO.
    pub(super) fn return_from_subroutine(&mut self, label: Option<Name>, span: Span) -> Expr {
        let label = label.map(|name| self.jump_target(name));
        let without_gosub = if self.is_in_routine() && label.is_none() {
            Expr::returning(None, span)
        } else {
            Expr::native(&intrinsics::RETURN_WITHOUT_GOSUB, Vec::new(), span)
        };
        if !self.scope.jumps.has_gosub {
            return without_gosub;
        }
        let with_gosub = Expr::new(ExprKind::ReturnFromSubroutine(label), span);
        Expr::statements(vec![with_gosub, without_gosub], span)
    }

    pub(super) fn raise(&mut self, value: Option<&ast::Expr>, span: Span) -> Expr {
        match value {
            Some(value) => Expr::throw(self.expression(value), span),
            None if self.scope.open_catches > 0 => Expr::new(ExprKind::Rethrow, span),
            None => {
                let message = "RAISE without an expression is only valid inside CATCH.";
                self.errors.reject(Diagnostic::error(span, message))
            }
        }
    }
}
