//! Translation from and to Rhai.

mod expression;
mod faults;
mod prepare;
mod read;
mod write;

use rethrow_core::translate::{Source, Target, Translator};

pub(crate) static TRANSLATOR: Translator = Translator {
    source: &Source {
        prelude: concat!(
            include_str!("source.prelude"),
            include_str!("library.prelude")
        ),
        integer_bits: 64,
        copies: true,
        iterates_live: false,
        site: faults::site,
        special: read::special,
    },
    target: &Target {
        integer_bits: 64,
        indent: write::STYLE.indent,
        write: write::write,
    },
};
