//! Translation from and to BrightScript.

mod backtrace;
mod expression;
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
        integer_bits: 32,
        copies: false,
        iterates_live: true,
        site: backtrace::site,
        special: read::special,
    },
    target: &Target {
        integer_bits: 32,
        indent: write::STYLE.indent,
        write: write::write,
    },
};
