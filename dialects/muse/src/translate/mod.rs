//! Translation from and to Muse.

mod expression;
mod objects;
mod prepare;
mod read;
mod regex;
mod write;

use rethrow_core::translate::{Source, Target, Translator};

pub(crate) static TRANSLATOR: Translator = Translator {
    source: &Source {
        prelude: include_str!("source.prelude"),
        integer_bits: 64,
        copies: false,
        iterates_live: true,
        site: |_, _, _| Default::default(),
        special: read::special,
    },
    target: &Target {
        integer_bits: 64,
        indent: write::STYLE.indent,
        write: write::write,
    },
};
