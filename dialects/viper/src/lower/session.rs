//! What one entry of a REPL leaves for the next.
//!
//! Variables live on in the machine. Procedures are kept as syntax and lowered again with each
//! entry, so that they see the variables and procedures that came after them.

use std::rc::Rc;

use foldhash::HashSet;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::language::Reading;
use rethrow_core::source::{SourceFile, Span};

use super::symbols::{Basis, Names, Symbol};
use super::types::Ty;
use crate::ast::{Procedure, Stmt, StmtKind};
use crate::lexer::{Goal, Line};
use crate::parse::{Script, parse};

#[derive(Clone, Default)]
pub(super) struct Session {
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
        match parse(file, Goal::Statements, reading) {
            Ok(script) if !self.may_be_expression(&script.body) => Ok(script),
            statements => parse(file, Goal::Expression, reading).or(statements),
        }
    }

    /// Adds the procedures and lines of a script. A procedure replaces an earlier one of its name.
    pub fn add(&mut self, script: &Script) {
        let mut defined = Vec::new();
        for statement in &script.body {
            if let StmtKind::Procedure(procedure) = &statement.kind {
                defined.push((Rc::clone(procedure), statement.span));
            }
        }
        let stems: HashSet<&str> = defined
            .iter()
            .map(|(new, _)| new.header.name.stem())
            .collect();
        self.procedures
            .retain(|(old, _)| !stems.contains(old.header.name.stem()));
        self.procedures.extend(defined);
        self.lines.extend(&script.lines);
    }

    fn may_be_expression(&self, statements: &[Stmt]) -> bool {
        let [only] = statements else {
            return false;
        };
        match &only.kind {
            StmtKind::Label(_) => true,
            StmtKind::Call(call) => !self.has_sub(call.name.stem()),
            _ => false,
        }
    }

    fn has_sub(&self, stem: &str) -> bool {
        let mut procedures = self.procedures.iter();
        procedures.any(|(it, _)| !it.is_function && it.header.name.stem() == stem)
    }
}

/// The globals of an entry, as the next is to find them.
pub(super) fn lasting_globals(names: &Names, types: &[Ty]) -> Vec<Symbol> {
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
