//! Translation from and to Viper.

mod arrays;
mod expression;
mod generated;
mod held;
mod prepare;
mod read;
mod write;

use rethrow_core::translate::{Source, Target, Translator};

pub(crate) static TRANSLATOR: Translator = Translator {
    source: &Source {
        prelude: include_str!("source.prelude"),
        integer_bits: 64,
        copies: false,
        iterates_live: false,
        site: |_, _, _| Default::default(),
        special: read::special,
    },
    target: &Target {
        integer_bits: 64,
        indent: write::STYLE.indent,
        write: write::write,
    },
};
