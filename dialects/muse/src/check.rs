//! What `check` must know about Muse.

use rethrow_core::conventions::{Conventions, Role};

use crate::exceptions::FAULT_SYMBOLS;
use crate::library::builtins;

pub(crate) static CONVENTIONS: Conventions = Conventions {
    natives: &[("module_declare", Role::VouchesForName)],
    rethrow_advice: "Muse has no rethrow, but an exception that no pattern or guard takes keeps \
                     its backtrace",
    fault_symbols: FAULT_SYMBOLS,
    library_names: || builtins::root_names().collect(),
    ..Conventions::PLAIN
};
