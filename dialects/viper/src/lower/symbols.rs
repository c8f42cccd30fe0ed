//! What the names of a script mean.

use std::rc::Rc;

use foldhash::HashMap;
use rethrow_core::source::{Offset, Span};

use super::builtins::Builtin;
use super::types::Ty;
use crate::ast::{Expr, Name, Procedure};

/// An index into [`Names::symbols`].
pub(super) type SymbolId = usize;

pub(super) type Bindings = HashMap<Rc<str>, SymbolId>;

/// A variable, an array or a constant.
#[derive(Clone, Debug)]
pub(super) struct Symbol {
    pub name: Name,
    pub home: Home,
    pub shape: Shape,
    pub basis: Basis,
    pub is_constant: bool,
    /// The script declares it or stores into it somewhere.
    pub is_defined: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Home {
    Local,
    Global,
    /// One for the whole run, but not the first global of its name: a `STATIC`, or a `DIM` that
    /// hides another.
    Hidden,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Scalar,
    /// With its number of dimensions, which a parameter leaves open.
    Array(Option<usize>),
}

/// Where the type of a symbol comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basis {
    Fixed(Ty),
    /// INTEGER, unless an assignment widens it.
    Widens,
    FirstValue,
    /// That of a FUNCTION: STRING if it returns one, else INTEGER.
    Results,
    /// Nothing has been stored in it so far.
    Open,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Symbol(SymbolId),
    Builtin(&'static Builtin),
    /// An index into [`Names::procedures`].
    Procedure(usize),
    /// An index into the embedder's functions.
    Host(usize),
    Unknown,
}

pub(super) struct Signature<'a> {
    pub procedure: &'a Procedure,
    pub span: Span,
    pub parameters: Vec<SymbolId>,
    /// The variable that has a FUNCTION's name.
    pub result: Option<SymbolId>,
}

#[derive(Default)]
pub(super) struct Names<'a> {
    pub symbols: Vec<Symbol>,
    /// For each symbol, the values given to it: those of the main code first, in source order.
    pub values: Vec<Vec<&'a Expr>>,
    pub globals: Bindings,
    pub procedures: Vec<Signature<'a>>,
    /// By the name without its suffix.
    pub procedure_by_stem: HashMap<&'a str, usize>,
    /// By where each name is written.
    pub meanings: HashMap<Offset, Meaning>,
}

impl Names<'_> {
    pub fn add(&mut self, symbol: Symbol) -> SymbolId {
        self.symbols.push(symbol);
        self.values.push(Vec::new());
        self.symbols.len() - 1
    }

    pub fn meaning(&self, name: &Name) -> Meaning {
        self.meanings
            .get(&name.span.start)
            .copied()
            .unwrap_or(Meaning::Unknown)
    }

    pub fn symbol_of(&self, name: &Name) -> Option<SymbolId> {
        match self.meaning(name) {
            Meaning::Symbol(id) => Some(id),
            _ => None,
        }
    }

    pub fn is_array(&self, id: SymbolId) -> bool {
        self.symbols[id].shape != Shape::Scalar
    }
}

impl Symbol {
    /// A scalar that the script merely mentions.
    pub fn implicit(name: &Name, home: Home) -> Self {
        Self {
            name: name.clone(),
            home,
            shape: Shape::Scalar,
            basis: Ty::of_suffix(name).map_or(Basis::Open, Basis::Fixed),
            is_constant: false,
            is_defined: false,
        }
    }

    pub fn declared(name: &Name, home: Home, shape: Shape, basis: Basis) -> Self {
        Self {
            shape,
            basis,
            is_defined: true,
            ..Self::implicit(name, home)
        }
    }
}
