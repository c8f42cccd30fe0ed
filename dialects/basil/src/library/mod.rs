//! The built-in functions, and the natives that statements lower to.
//!
//! The lowering checks how many arguments a call has, so a native may index them freely.

mod arguments;
pub(crate) mod arrays;
mod channel;
pub(crate) mod console;
pub(crate) mod describe;
mod encodings;
pub(crate) mod eval;
mod files;
pub(crate) mod handles;
pub(crate) mod intrinsics;
pub(crate) mod records;
mod strings;
pub(crate) mod system;

use std::ops::RangeInclusive;

use rethrow_core::native::{Direct, Native};

pub(crate) struct Builtin {
    /// In upper case, with its suffix.
    pub spelling: &'static str,
    pub arity: RangeInclusive<usize>,
    pub native: Native,
    pub handles: Handles,
}

/// What a built-in has to do with the table of open files.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Handles {
    Unused,
    Uses,
    Opens,
}

/// Other spellings of a built-in.
const ALIASES: [(&str, &str); 2] = [("HTML$", "HTML"), ("INPUT", "INPUT$")];

impl Builtin {
    const fn new(
        spelling: &'static str,
        arity: RangeInclusive<usize>,
        name: &'static str,
        body: Direct,
    ) -> Self {
        let native = Native::new(name, body);
        Self {
            spelling,
            arity,
            native,
            handles: Handles::Unused,
        }
    }

    const fn with_handles(mut self, handles: Handles) -> Self {
        self.handles = handles;
        self
    }

    pub fn arity_message(&self) -> String {
        let (name, fewest, most) = (self.spelling, self.arity.start(), self.arity.end());
        let noun = if *most == 1 { "argument" } else { "arguments" };
        if fewest == most {
            format!("{name} expects {most} {noun}")
        } else {
            format!("{name} expects {fewest} or {most} {noun}")
        }
    }
}

pub(crate) fn builtins() -> impl Iterator<Item = &'static Builtin> {
    let topics = [
        strings::BUILTINS,
        encodings::BUILTINS,
        arrays::BUILTINS,
        console::BUILTINS,
        system::BUILTINS,
        files::BUILTINS,
        handles::BUILTINS,
        std::slice::from_ref(&describe::DESCRIBE),
    ];
    topics.into_iter().flatten()
}

pub(crate) fn find(name: &str) -> Option<&'static Builtin> {
    let alias = ALIASES
        .iter()
        .find(|(alias, _)| alias.eq_ignore_ascii_case(name));
    let name = alias.map_or(name, |(_, spelling)| spelling);
    builtins().find(|builtin| builtin.spelling.eq_ignore_ascii_case(name))
}
