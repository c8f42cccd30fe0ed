//! The parts of a script that the prelude alone cannot explain.

use rethrow_core::translate::portable::Expr;
use rethrow_core::translate::read::Reader;
use rethrow_core::tree;

pub(super) fn special(_reader: &mut Reader, _expr: &tree::Expr) -> Option<Expr> {
    None
}
