//! Support code in a target's own language, of which a translation gets only what it uses.

use std::cell::RefCell;
use std::collections::BTreeSet;

use foldhash::HashMap;

use super::{Phrase, fill};

/// A text of pieces with blank lines between them. A line at the left margin that starts with a
/// letter defines its second word, unless it starts with `END`.
pub struct Runtime {
    pieces: Vec<&'static str>,
    definitions: HashMap<&'static str, usize>,
    used: RefCell<BTreeSet<usize>>,
}

impl Runtime {
    pub fn new(text: &'static str) -> Self {
        let pieces: Vec<&str> = text.trim_end().split("\n\n").collect();
        let numbered = pieces.iter().enumerate();
        let definitions = numbered
            .flat_map(|(index, piece)| defined_names(piece).map(move |name| (name, index)))
            .collect();
        Self {
            pieces,
            definitions,
            used: RefCell::default(),
        }
    }

    /// Whether such a text defines the name, so that a script cannot have it.
    pub fn defines(text: &str, name: &str) -> bool {
        defined_names(text).any(|defined| defined == name)
    }

    /// Notes that the translation has this code, and so needs the pieces that it names.
    pub fn require(&self, code: &str) {
        for word in code
            .lines()
            .filter(|line| !is_comment(line))
            .flat_map(words)
        {
            if let Some(&index) = self.definitions.get(word)
                && self.used.borrow_mut().insert(index)
            {
                self.require(self.pieces[index]);
            }
        }
    }

    /// Fills a template as [`fill`] does, and requires what it names.
    pub fn call(&self, template: &str, operands: &[Phrase]) -> Phrase {
        self.require(template);
        Phrase::atom(fill(template, operands))
    }

    /// The pieces that have been required, in their own order.
    pub fn pieces(&self) -> Vec<&'static str> {
        let used = self.used.borrow();
        used.iter().map(|&index| self.pieces[index]).collect()
    }
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(['#', '\''])
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
}

fn defined_names(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .filter(|line| line.starts_with(char::is_alphabetic) && !line.starts_with("END"))
        .filter_map(|line| words(line).nth(1))
}
