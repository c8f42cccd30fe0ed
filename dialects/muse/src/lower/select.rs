//! `match`, and the arms that `catch` shares with it.

use rethrow_core::source::Span;
use rethrow_core::tree::{Arm, Expr, Match};

use super::{Lowerer, Use};
use crate::ast;
use crate::library::intrinsics;

impl<'s> Lowerer<'s> {
    pub(super) fn select(
        &mut self,
        subject: &'s ast::Expr<'s>,
        arms: &'s [ast::Arm<'s>],
        usage: Use,
        span: Span,
    ) -> Expr {
        let subject = self.value(subject);
        let arms = self.arms(arms, usage);
        first_match(subject, arms, mismatch(span), span)
    }

    pub(super) fn arms(&mut self, arms: &'s [ast::Arm<'s>], usage: Use) -> Vec<Arm> {
        let lower =
            |arm: &'s ast::Arm<'s>| self.arm(&arm.case, |this| this.expression(&arm.body, usage));
        arms.iter().map(lower).collect()
    }
}

pub(super) fn first_match(subject: Expr, arms: Vec<Arm>, failure: Expr, span: Span) -> Expr {
    let otherwise = (!arms.iter().any(Arm::matches_all)).then_some(failure);
    let choice = Match {
        subject,
        arms,
        otherwise,
        forgiving: true,
    };
    Expr::new(choice, span)
}

/// The fault of a value that no pattern takes.
pub(super) fn mismatch(span: Span) -> Expr {
    Expr::native(&intrinsics::MISMATCH, Vec::new(), span)
}
