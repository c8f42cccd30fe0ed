//! Tells the mistakes that are worth reporting from those that only echo an earlier one.

use rethrow_core::syntax::{Mistake, Mistakes};

use crate::lexer::Token;

/// One misplaced END leaves the blocks around it unbalanced, so only the first is reported. If the
/// blocks do balance, an END is unexpected only because an earlier mistake hid its opener.
pub(super) fn independent(
    mistakes: Mistakes<Token>,
    blocks_balance: bool,
) -> impl Iterator<Item = Mistake<Token>> {
    let mut is_upset = false;
    mistakes.into_iter().filter(move |mistake| {
        let is_about_balance =
            mistake.is_at_end() || mistake.found().is_some_and(|found| found.ends_block());
        let is_echo = is_about_balance && is_upset;
        is_upset |= is_about_balance || blocks_balance;
        !is_echo
    })
}
