//! From the syntax tree to the shared tree.
//!
//! Basil decides what a name means in one pass, in the order of the text, so each construct is
//! lowered in exactly that order.

mod assignment;
mod call;
mod control;
mod expression;
mod function;
mod jump;
mod scope;
mod select;
mod statement;
mod survey;
mod types;

use std::mem;

use foldhash::{HashMap, HashSet};
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::language::{Lowered, Mode, Reading};
use rethrow_core::source::{SourceFile, Sources, Span};
use rethrow_core::syntax::{Errors, Nesting};
use rethrow_core::tree::{Comment, Function, FunctionKind, Program, Var};
use rethrow_core::value::Str;

use crate::lexer::Goal;
use crate::parse::{Script, parse};
use function::Signature;
use scope::{Scope, Shape};
use survey::Survey;
use types::Types;

/// The code of an error that Basil reports as a `compile error`, not a `parse error`.
pub(crate) const COMPILE: &str = "compile";

/// The names of the warnings.
pub(crate) const NESTED_ROUTINE: &str = "nested-routine";
pub(crate) const TERMINAL_COMMAND: &str = "terminal-command";

/// What a text is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Script,
    /// An entry of a REPL.
    Entry,
    Class,
    Exec,
    Eval,
}

impl Role {
    /// Whether each run of the text has fresh globals and file handles. The globals are then
    /// locals of the top level, which the routines capture.
    fn is_guest(self) -> bool {
        matches!(self, Self::Class | Self::Exec | Self::Eval)
    }
}

/// What the text so far has declared. A REPL keeps it from one entry to the next.
#[derive(Clone, Default)]
struct Declared {
    /// The routines directly at the top level, by their names in upper case.
    routines: HashMap<String, Signature>,
    /// The globals that have been mentioned.
    globals: HashSet<Str>,
    shapes: HashMap<Str, Shape>,
    types: Types,
}

struct Lowerer<'a> {
    file: &'a SourceFile,
    role: Role,
    host_functions: &'a [String],
    survey: Survey,
    declared: Declared,
    program: Program,
    globals: HashMap<Str, Var>,
    /// The routine being lowered, or else the top level.
    scope: Scope,
    /// The top level, while a routine is being lowered.
    outer: Option<Scope>,
    /// How many statements of the top level are sure to have run before the code being lowered.
    passed: usize,
    nesting: Nesting,
    errors: Errors,
    warnings: Vec<Diagnostic>,
}

pub(crate) fn read(reading: &mut Reading) -> Lowered {
    let file = &reading.scripts[0];
    let script = parse(file, Goal::Statements, reading.sources)?;
    let (role, earlier) = match &reading.mode {
        Mode::Entry(slot) => (Role::Entry, slot.as_ref().and_then(|it| it.downcast_ref())),
        Mode::Script | Mode::Library => (Role::Script, None),
    };
    let declared = earlier.cloned().unwrap_or_default();
    let mut lowerer = Lowerer::new(file, role, reading.host_functions, declared);
    let program = lowerer.program(&script)?;
    reading.warnings.append(&mut lowerer.warnings);
    if let Mode::Entry(slot) = &mut reading.mode {
        **slot = Some(Box::new(lowerer.declared));
    }
    Ok(program)
}

/// Reads a class file, or the text of an EXEC or EVAL.
pub(crate) fn read_guest(
    file: &SourceFile,
    role: Role,
    sources: &Sources,
    host_functions: &[String],
) -> Lowered {
    let goal = match role {
        Role::Eval => Goal::Expression,
        _ => Goal::Statements,
    };
    let script = parse(file, goal, sources)?;
    if let (Goal::Expression, Some(extra)) = (goal, script.body.get(1)) {
        let error = Diagnostic::error(extra.span, "EVAL takes one expression");
        return Err(vec![error]);
    }
    Lowerer::new(file, role, host_functions, Declared::default()).program(&script)
}

impl<'a> Lowerer<'a> {
    fn new(
        file: &'a SourceFile,
        role: Role,
        host_functions: &'a [String],
        declared: Declared,
    ) -> Self {
        Self {
            file,
            role,
            host_functions,
            survey: Survey::default(),
            declared,
            program: Program::default(),
            globals: HashMap::default(),
            scope: Scope::default(),
            outer: None,
            passed: 0,
            nesting: Nesting::default(),
            errors: Errors::default(),
            warnings: Vec::new(),
        }
    }

    fn program(&mut self, script: &Script) -> Lowered {
        let body = &script.body;
        self.program.main = self.program.add_function(Function::default());
        self.declare_routines(body);
        self.survey = Survey::of(body, self.role, &self.declared, &mut self.program);
        self.scope = Scope::new("main", FunctionKind::TopLevel, self.file.whole(), body);
        self.scope.function.body = self.top_level(body);
        self.check_jumps();
        mem::take(&mut self.errors).finish()?;
        *self.program.function_mut(self.program.main) = mem::take(&mut self.scope.function);
        self.program.subroutine_limit = jump::MOST_GOSUBS;
        self.program.comments = script.comments.iter().map(|it| self.comment(*it)).collect();
        Ok(mem::take(&mut self.program))
    }

    fn comment(&self, span: Span) -> Comment {
        let written = self.file.slice(span);
        let marker = match written.as_bytes() {
            [b'\'' | b'#', ..] => "'",
            [b'/', ..] => "//",
            _ => "REM",
        };
        let text = written[marker.len()..].to_owned();
        Comment { text, span }
    }
}

fn compile_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(span, message).with_code(COMPILE)
}
