//! From the syntax tree to the shared tree.
//!
//! Basil decides what a name means in one pass, in the order of the text, so each construct is
//! lowered in exactly that order.

mod call;
mod control;
mod declaration;
mod expression;
mod function;
mod jump;
mod scope;
mod statement;
mod survey;
mod types;

use foldhash::{HashMap, HashSet};
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::language::{Lowered, Mode, Reading};
use rethrow_core::source::{SourceFile, Sources, Span};
use rethrow_core::syntax::{MAX_ERRORS, Nesting};
use rethrow_core::tree::{Comment, Expr, ExprKind, Function, FunctionKind, Program, Var};
use rethrow_core::value::{Str, Value};

use crate::ast::{self, Script, StmtKind};
use crate::exceptions::COMPILE;
use crate::lexer::Goal;
use crate::library::{classes, handles};
use crate::parse::parse;
use function::Signature;
use scope::{Scope, Shape};
use survey::Survey;
use types::Types;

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
    errors: Vec<Diagnostic>,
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
        return Err(vec![Diagnostic::error(
            extra.span,
            "EVAL takes one expression",
        )]);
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
            errors: Vec::new(),
            warnings: Vec::new(),
        }
    }

    fn program(&mut self, script: &Script) -> Lowered {
        self.program.main = self.program.add_function(Function::default());
        self.declare_routines(&script.body);
        self.survey = Survey::of(&script.body, self.role, &self.declared, &mut self.program);
        self.scope = Scope::new(
            "main",
            FunctionKind::TopLevel,
            self.file.whole(),
            &script.body,
        );
        self.scope.function.body = self.top_level(&script.body);
        self.check_jumps();
        if !self.errors.is_empty() {
            self.errors.sort_by_key(|error| error.span.start);
            return Err(std::mem::take(&mut self.errors));
        }
        self.program.functions[0] = std::mem::take(&mut self.scope.function);
        self.program.subroutine_limit = jump::MOST_GOSUBS;
        self.program.comments = script.comments.iter().map(|it| self.comment(*it)).collect();
        Ok(std::mem::take(&mut self.program))
    }

    fn top_level(&mut self, body: &[ast::Stmt]) -> Expr {
        let span = self.file.whole();
        let (body, result) = self.split_result(body);
        let mut items = Vec::with_capacity(body.len());
        for (position, statement) in body.iter().enumerate() {
            self.passed = self.survey.passed_at(position);
            items.push(self.statement(statement));
        }
        let mut result = result.map(|result| self.expression(result));
        let mut items = self.without_needless_definitions(body, items);
        if self.role == Role::Class {
            result = Some(self.instance(Span::new(span.end, span.end)));
        }
        if let Some(&Var::Local(table)) = self.globals.get(scope::HANDLES) {
            let fresh = Expr::native(&handles::NEW_HANDLES, Vec::new(), span);
            items.insert(0, Expr::assign(Expr::local(table, span), fresh, span));
        }
        match result {
            Some(result) => Expr::sequence(ast::with(items, result), span),
            None => Expr::statements(items, span),
        }
    }

    /// Sets aside the final expression, if it gives the value of the whole text.
    fn split_result<'b, 's>(
        &self,
        body: &'b [ast::Stmt<'s>],
    ) -> (&'b [ast::Stmt<'s>], Option<&'b ast::Expr<'s>>) {
        if let (Role::Entry | Role::Eval, [rest @ .., last]) = (self.role, body)
            && let StmtKind::Expr(result) = &*last.kind
            && self.as_sub_call(result).is_none()
        {
            return (rest, Some(result));
        }
        (body, None)
    }

    /// An instance holds its members as a closure holds its captures.
    fn instance(&mut self, span: Span) -> Expr {
        let mut members: Vec<_> = (self.globals.iter())
            .filter_map(|(name, var)| match var {
                Var::Local(local) if name.as_str() != scope::HANDLES => {
                    Some((*local, name.clone()))
                }
                _ => None,
            })
            .collect();
        members.sort();
        let (locals, names): (Vec<_>, Vec<_>) = members.into_iter().unzip();
        let mut holder = Function {
            kind: FunctionKind::Hidden,
            span,
            ..Function::default()
        };
        for local in &locals {
            let capture = holder.add_local(scope::captured(self.scope.function.local(*local)));
            holder.captures.push(capture);
        }
        let holder = ExprKind::Closure(self.program.add_function(holder), locals);
        let members = Value::object(classes::Members::new(names));
        let arguments = vec![Expr::constant(members, span), Expr::new(holder, span)];
        Expr::native(&classes::INSTANCE, arguments, span)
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

    /// Notes a mistake, and gives something to stand in its place.
    fn report(&mut self, error: Diagnostic) -> Expr {
        let stand_in = Expr::nil(error.span);
        if self.errors.len() < MAX_ERRORS {
            self.errors.push(error);
        }
        stand_in
    }

    /// Lowers a construct that holds statements, unless it lies too deep.
    fn nested(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let lowered = match self.nesting.open(Span::new(span.start, span.start + 1)) {
            Ok(()) => rethrow_core::stack::grow(|| lower(self)),
            Err(error) => self.report(*error),
        };
        self.nesting.close();
        lowered
    }
}

fn compile_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(span, message).with_code(COMPILE)
}
