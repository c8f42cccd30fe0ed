//! Declares names and finds them again, by the rules of scope.

use std::rc::Rc;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Sources;
use rethrow_core::syntax::Errors;

use super::symbols::{Basis, Bindings, Home, Meaning, Names, Shape, Symbol, SymbolId};
use super::types::Ty;
use crate::ast::{self, Block, Declaration, Name, StmtKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Declarer {
    Dim,
    Const,
    Static,
}

pub(super) struct Scopes<'a, 's> {
    pub names: Names<'a>,
    pub errors: Errors,
    pub sources: &'s Sources,
    /// The declarations of the procedure and of each open block, outermost first.
    pub open: Vec<Bindings>,
    /// The undeclared locals of the procedure. `None` in the main code.
    pub implicit: Option<Bindings>,
}

impl Scopes<'_, '_> {
    pub fn find(&self, name: &Name) -> Option<SymbolId> {
        let scopes = self.open.iter().rev().chain(&self.implicit);
        scopes
            .chain([&self.names.globals])
            .find_map(|scope| scope.get(&name.key))
            .copied()
    }

    pub fn mean(&mut self, name: &Name, meaning: Meaning) {
        self.names.meanings.insert(name.span.start, meaning);
    }

    /// The symbol that a name without brackets means, which is made if there is none.
    pub fn mention(&mut self, name: &Name) -> SymbolId {
        let id = self.find(name).unwrap_or_else(|| self.add_implicit(name));
        self.mean(name, Meaning::Symbol(id));
        id
    }

    /// Declares a name in the innermost scope, unless [`Scopes::hoist`] has done so.
    pub fn declare(&mut self, declaration: &Declaration, declarer: Declarer) -> SymbolId {
        let name = &declaration.name;
        if let Some(id) = self.names.symbol_of(name) {
            return id;
        }
        let mut symbol = self.symbol(declaration, declarer);
        if self.open.is_empty()
            && let Some(&known) = self.names.globals.get(&name.key)
        {
            if is_repeat(&self.names.symbols[known], &symbol) {
                self.mean(name, Meaning::Symbol(known));
                return known;
            }
            symbol.home = Home::Hidden;
        }
        self.bind(symbol)
    }

    pub fn bind(&mut self, symbol: Symbol) -> SymbolId {
        let name = symbol.name.clone();
        let id = self.names.add(symbol);
        self.mean(&name, Meaning::Symbol(id));
        let Some(scope) = self.open.last_mut() else {
            self.names.globals.insert(name.key, id);
            return id;
        };
        if let Some(first) = scope.insert(name.key, id) {
            let message = format!("`{}` is declared twice", self.sources.slice(name.span));
            let first = self.names.symbols[first].name.span;
            let error =
                Diagnostic::error(name.span, message).with_related(first, "first declared here");
            self.errors.push(error);
        }
        id
    }

    /// Declares the outermost names of some code ahead, since a `GOSUB` may run their `DIM` first.
    pub fn hoist(&mut self, code: &Block) {
        for statement in code {
            let (declarations, declarer) = match &statement.kind {
                StmtKind::Dim(declarations) => (&declarations[..], Declarer::Dim),
                StmtKind::Const(declaration) => {
                    (std::slice::from_ref(declaration), Declarer::Const)
                }
                StmtKind::Static(declaration) => {
                    (std::slice::from_ref(declaration), Declarer::Static)
                }
                _ => continue,
            };
            for declaration in declarations {
                if self.find(&declaration.name).is_none() {
                    self.declare(declaration, declarer);
                }
            }
        }
    }

    /// Makes each `FOR` counter of a procedure a local, unless it is listed in `SHARED`.
    pub fn settle_counters(&mut self, body: &Block) {
        let (mut shared, mut counters) = (Vec::new(), Vec::new());
        ast::walk(body, &mut |statement| match &statement.kind {
            StmtKind::Shared(names) => shared.extend(names),
            StmtKind::For(counted) => counters.push(&counted.counter),
            _ => {}
        });
        let mut locals = Bindings::default();
        for name in shared {
            let global = self.names.globals.get(&name.key).copied();
            let global = global.unwrap_or_else(|| self.add_global(name));
            locals.insert(Rc::clone(&name.key), global);
        }
        for name in counters {
            let add = || self.names.add(Symbol::implicit(name, Home::Local));
            locals.entry(Rc::clone(&name.key)).or_insert_with(add);
        }
        self.implicit.get_or_insert_default().extend(locals);
    }

    fn add_implicit(&mut self, name: &Name) -> SymbolId {
        let Some(locals) = &mut self.implicit else {
            return self.add_global(name);
        };
        let id = self.names.add(Symbol::implicit(name, Home::Local));
        locals.insert(Rc::clone(&name.key), id);
        id
    }

    fn add_global(&mut self, name: &Name) -> SymbolId {
        let id = self.names.add(Symbol::implicit(name, Home::Global));
        self.names.globals.insert(Rc::clone(&name.key), id);
        id
    }

    fn symbol(&self, declaration: &Declaration, declarer: Declarer) -> Symbol {
        let home = match declarer {
            Declarer::Static => Home::Hidden,
            _ if self.implicit.is_some() => Home::Local,
            _ if self.open.is_empty() => Home::Global,
            _ => Home::Hidden,
        };
        let shape = match declaration.bounds.len() {
            0 => Shape::Scalar,
            dimensions => Shape::Array(Some(dimensions)),
        };
        let basis = match Ty::declared(&declaration.name, declaration.type_name.as_ref()) {
            Some(ty) => Basis::Fixed(ty),
            None if declarer == Declarer::Const => Basis::FirstValue,
            None if declarer == Declarer::Dim && shape == Shape::Scalar => Basis::Widens,
            None => Basis::Fixed(Ty::Integer),
        };
        Symbol {
            is_constant: declarer == Declarer::Const,
            ..Symbol::declared(&declaration.name, home, shape, basis)
        }
    }
}

/// Whether a second declaration in the main code says what the first did.
fn is_repeat(first: &Symbol, second: &Symbol) -> bool {
    let plain = |symbol: &Symbol| match symbol.basis {
        Basis::Widens => (symbol.shape, Basis::Fixed(Ty::Integer), symbol.is_constant),
        basis => (symbol.shape, basis, symbol.is_constant),
    };
    plain(first) == plain(second) && second.basis != Basis::FirstValue
}
