//! What one entry of a REPL leaves for the next.
//!
//! Variables live on in the machine. Procedures are kept as syntax and lowered again with each
//! entry, so that they see the variables and procedures that came after them.

use std::rc::Rc;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::language::Reading;
use rethrow_core::source::{SourceFile, Span};

use super::symbols::{Basis, Names, Symbol};
use super::types::Ty;
use crate::ast::{Procedure, Stmt, StmtKind};
use crate::lexer::{Goal, Line};
use crate::parse::{self, Script};

#[derive(Clone, Default)]
pub struct Session {
    pub globals: Vec<Symbol>,
    pub procedures: Vec<(Rc<Procedure>, Span)>,
    pub lines: Vec<Line>,
}

impl Session {
    /// Reads an entry as an expression if it is no statement.
    pub fn parse(
        &self,
        reading: &mut Reading,
        file: &SourceFile,
    ) -> Result<Script, Vec<Diagnostic>> {
        match parse::parse(reading, file, Goal::Statements) {
            Ok(script) if !self.may_be_expression(&script.statements) => Ok(script),
            statements => parse::parse(reading, file, Goal::Expression).or(statements),
        }
    }

    /// Adds the procedures and lines of a script. A procedure replaces an earlier one of its name.
    pub fn add(&mut self, script: &Script) {
        let defined = script
            .statements
            .iter()
            .filter_map(|statement| match &statement.kind {
                StmtKind::Procedure(procedure) => Some((Rc::clone(procedure), statement.span)),
                _ => None,
            });
        let defined: Vec<_> = defined.collect();
        let is_replaced = |old: &Procedure| {
            defined
                .iter()
                .any(|(new, _)| new.header.name.stem() == old.header.name.stem())
        };
        self.procedures.retain(|(old, _)| !is_replaced(old));
        self.procedures.extend(defined);
        self.lines.extend(&script.lines);
    }

    fn may_be_expression(&self, statements: &[Stmt]) -> bool {
        match statements {
            [
                Stmt {
                    kind: StmtKind::Label(_),
                    ..
                },
            ] => true,
            [
                Stmt {
                    kind: StmtKind::Call(call),
                    ..
                },
            ] => {
                let mut subs = self
                    .procedures
                    .iter()
                    .filter(|(procedure, _)| !procedure.is_function);
                !subs.any(|(sub, _)| sub.header.name.stem() == call.name.stem())
            }
            _ => false,
        }
    }
}

/// The globals of an entry, as the next is to find them.
pub fn lasting_globals(names: &Names, types: &[Ty]) -> Vec<Symbol> {
    let defined = names
        .globals
        .values()
        .filter(|id| names.symbols[**id].is_defined);
    let settle = |&id: &usize| {
        let symbol = names.symbols[id].clone();
        let may_widen = types[id] == Ty::Integer && !matches!(symbol.basis, Basis::Fixed(_));
        let basis = if may_widen {
            Basis::Widens
        } else {
            Basis::Fixed(types[id])
        };
        Symbol { basis, ..symbol }
    };
    defined.map(settle).collect()
}
