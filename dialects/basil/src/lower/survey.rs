//! What must be known of the whole text before any of it is lowered.
//!
//! A routine's definition is an assignment to a global, and a call reads that global. Nearly always
//! the assignment is the only one and has certainly run, and the survey proves that, so that the
//! call can go straight to the routine.

use foldhash::{HashMap, HashSet};
use rethrow_core::tree::{Function, FunctionId, Program};
use rethrow_core::value::Str;

use super::{Declared, Role};
use crate::ast::{Declaration, Expr, SectionKind, Stmt, StmtKind};

#[derive(Default)]
pub(super) struct Survey {
    /// The names ending in `%` that somewhere hold an array, a record, a string or a routine.
    not_integers: HashSet<Str>,
    /// The routines whose globals never hold anything else.
    fixed: HashMap<Str, Fixed>,
    /// For each statement of the top level, how many have run when it runs, or its routine does.
    passed: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Fixed {
    pub function: FunctionId,
    /// Among the statements of the top level.
    pub position: usize,
}

impl Survey {
    pub fn of(body: &[Stmt], role: Role, declared: &Declared, program: &mut Program) -> Self {
        let mut survey = Self::default();
        let mut stores = HashMap::default();
        for statement in body {
            statement.walk(&mut |statement| survey.note(statement, &mut stores));
        }
        survey.passed = passed(body, declared);
        if role != Role::Script {
            return survey;
        }
        for (position, name) in unskipped_routines(body) {
            if stores.get(name) == Some(&1) {
                let function = program.add_function(Function::default());
                survey
                    .fixed
                    .insert(name.into(), Fixed { function, position });
            }
        }
        survey
    }

    pub fn holds_only_integers(&self, name: &str) -> bool {
        name.ends_with('%') && !self.not_integers.contains(name)
    }

    pub fn fixed(&self, name: &str) -> Option<Fixed> {
        self.fixed.get(name).copied()
    }

    pub fn passed_at(&self, position: usize) -> usize {
        self.passed[position]
    }

    /// Counts the statements that may store into each global.
    fn note<'s>(&mut self, statement: &Stmt<'s>, stores: &mut HashMap<&'s str, usize>) {
        self.note_declaration(statement);
        let mut store = |name: &'s str| *stores.entry(name).or_default() += 1;
        match &*statement.kind {
            StmtKind::Let(name, _) | StmtKind::Dim(name, _) => store(name.text),
            StmtKind::Try(attempt) => {
                for section in &attempt.sections {
                    if let SectionKind::Catch(Some(name)) = section.kind {
                        store(name.text);
                    }
                }
            }
            StmtKind::Routine(signature, body) => {
                store(signature.name.text);
                for inner in body {
                    inner.walk(&mut |inner| {
                        self.note_declaration(inner);
                        if let Some(name) = loop_variable(inner) {
                            store(name);
                        }
                    });
                }
            }
            _ => loop_variable(statement).into_iter().for_each(store),
        }
    }

    fn note_declaration(&mut self, statement: &Stmt) {
        let name = match &*statement.kind {
            StmtKind::Dim(name, _) => name,
            StmtKind::Routine(signature, _) => &signature.name,
            _ => return,
        };
        if name.text.ends_with('%') {
            self.not_integers.insert(name.text.into());
        }
    }
}

fn loop_variable<'s>(statement: &Stmt<'s>) -> Option<&'s str> {
    match &*statement.kind {
        StmtKind::For(counter, _) => Some(counter.variable.text),
        StmtKind::ForEach(name, ..) => Some(name.text),
        _ => None,
    }
}

/// The routines of the top level that no jump passes over, with their positions.
fn unskipped_routines<'s>(body: &[Stmt<'s>]) -> Vec<(usize, &'s str)> {
    let mut labels = HashMap::default();
    for (position, statement) in body.iter().enumerate() {
        statement.walk(&mut |statement| {
            if let StmtKind::Label(name) = &*statement.kind {
                labels.insert(name.text, position);
            }
        });
    }
    let mut routines = Vec::new();
    let mut furthest_landing = 0;
    for (position, statement) in body.iter().enumerate() {
        if let StmtKind::Routine(signature, _) = &*statement.kind
            && furthest_landing <= position
        {
            routines.push((position, signature.name.text));
        }
        statement.walk(&mut |statement| {
            if let StmtKind::Goto(name) | StmtKind::Gosub(name) | StmtKind::ReturnTo(name) =
                &*statement.kind
            {
                furthest_landing =
                    furthest_landing.max(labels.get(name.text).copied().unwrap_or(0));
            }
        });
    }
    routines
}

/// A routine cannot run before the first statement after it that might call something.
fn passed(body: &[Stmt], declared: &Declared) -> Vec<usize> {
    let mut passed = vec![0; body.len()];
    let mut next_caller = body.len();
    for (position, statement) in body.iter().enumerate().rev() {
        if !only_sets_up(statement, declared) {
            next_caller = position;
        }
        passed[position] = match *statement.kind {
            StmtKind::Routine(..) => next_caller,
            _ => position,
        };
    }
    passed
}

/// Whether the statement is sure to call no routine and to jump nowhere.
fn only_sets_up(statement: &Stmt, declared: &Declared) -> bool {
    let is_quiet = |expr: &Expr| !declared.may_call(expr);
    match &*statement.kind {
        StmtKind::Routine(..) | StmtKind::Type(..) => true,
        StmtKind::Let(_, value) => is_quiet(value),
        StmtKind::Print { operands, .. } => operands.iter().all(is_quiet),
        StmtKind::Dim(_, Declaration::FixedString(_)) => true,
        StmtKind::Dim(
            _,
            Declaration::Array(operands, _)
            | Declaration::Items(operands)
            | Declaration::Record(_, operands),
        ) => operands.iter().all(is_quiet),
        _ => false,
    }
}
