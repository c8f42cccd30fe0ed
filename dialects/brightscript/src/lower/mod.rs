//! From the syntax tree to the shared tree: names resolved, and all checks made that need no run.

mod assignment;
mod call;
mod control;
mod expression;
mod function;
mod jump;
mod literal;
mod scope;
mod session;
mod statement;
mod survey;

use foldhash::HashMap;
use std::rc::Rc;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::language::{Lowered, Mode, Reading};
use rethrow_core::source::{Sources, Span};
use rethrow_core::syntax::Errors;
use rethrow_core::tree::{
    Callee, Comment, Expr, ExprKind, Function, FunctionId, FunctionKind, GlobalId, Program, Reach,
    Var, Variable,
};

use crate::ast::StmtKind;
use crate::library::{GlobalAa, intrinsics};
use crate::parse::{self, Script, channel};
use scope::Scope;
use session::Session;

/// The name of a warning.
pub(crate) const UNKNOWN_LIBRARY: &str = "unknown-library";

/// The first of these that a program defines is where it starts.
const ENTRY_POINTS: [&str; 2] = ["runuserinterface", "main"];

struct Lowerer<'a> {
    program: Program,
    sources: &'a Sources,
    host_functions: &'a [String],
    /// The named functions, by their names in lower case.
    functions: HashMap<String, (FunctionId, Span)>,
    /// How many function literals there have been.
    literals: usize,
    /// Made only if the program uses it.
    global_aa: Option<GlobalId>,
    session: Option<Session>,
    session_globals: HashMap<String, GlobalId>,
    /// The function that is being lowered.
    scope: Scope,
    errors: Errors,
    warnings: Vec<Diagnostic>,
}

pub(crate) fn read(reading: &mut Reading) -> Lowered {
    let constants = channel::constants(reading.files, reading.folder);
    let parse = match reading.mode {
        Mode::Entry(_) => parse::parse_entry,
        Mode::Script | Mode::Library => parse::parse,
    };
    let mut scripts = Vec::new();
    let mut errors = Vec::new();
    for file in reading.scripts {
        match parse(file, &constants, reading.sources) {
            Ok(script) => scripts.push(script),
            Err(found) => errors.extend(found),
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    lower(&scripts, reading)
}

fn lower(scripts: &[Script], reading: &mut Reading) -> Lowered {
    let session = match &reading.mode {
        Mode::Entry(memory) => {
            let earlier = memory.as_ref().and_then(|it| it.downcast_ref::<Session>());
            Some(earlier.cloned().unwrap_or_default())
        }
        Mode::Script | Mode::Library => None,
    };
    let mut lowerer = Lowerer {
        program: Program::default(),
        sources: reading.sources,
        host_functions: reading.host_functions,
        functions: HashMap::default(),
        literals: 0,
        global_aa: None,
        session,
        session_globals: HashMap::default(),
        scope: Scope::default(),
        errors: Errors::default(),
        warnings: Vec::new(),
    };
    lowerer.lower_program(scripts, matches!(reading.mode, Mode::Script));
    reading.warnings.extend(lowerer.warnings);
    lowerer.errors.finish()?;
    if let (Mode::Entry(memory), Some(session)) = (&mut reading.mode, lowerer.session) {
        **memory = Some(Box::new(session));
    }
    Ok(lowerer.program)
}

impl Lowerer<'_> {
    fn lower_program(&mut self, scripts: &[Script], calls_entry_point: bool) {
        for statement in scripts.iter().flat_map(|script| &script.body) {
            if let StmtKind::Function(name, _) = &statement.kind {
                self.declare_function(*name);
            }
        }
        let mut steps = self.session_definitions();
        steps.extend(self.top_level(scripts));
        if calls_entry_point {
            steps.extend(self.entry_point());
        }
        let span = steps
            .last()
            .map_or_else(|| self.empty_span(), |step| step.span);
        steps.splice(0..0, self.new_global_aa(span));
        let body = match self.session {
            Some(_) => Expr::sequence(steps, span),
            None => Expr::statements(steps, span),
        };
        let main = Function {
            body,
            ..Function::new("$start", FunctionKind::Hidden, span)
        };
        self.program.main = self.program.add_function(main);
        let comments = scripts.iter().flat_map(|script| &script.comments);
        self.program.comments = comments.map(|span| self.comment(*span)).collect();
    }

    /// A place for a program that has no code.
    fn empty_span(&self) -> Span {
        let last = self.sources.files().last();
        last.map(|file| file.span(0..0)).unwrap_or_default()
    }

    fn entry_point(&self) -> Option<Expr> {
        let (id, span) = *ENTRY_POINTS
            .iter()
            .find_map(|name| self.functions.get(*name))?;
        let mut arguments = Vec::new();
        if !self.program.function(id).parameters.is_empty() {
            let launch = Expr::native(&intrinsics::LAUNCH_PARAMETERS, Vec::new(), span);
            arguments.push(launch);
        }
        Some(Expr::call(Callee::Function(id), arguments, span))
    }

    /// The associative array that `m` is in every plain call.
    fn global_aa(&mut self, span: Span) -> Expr {
        let reach = match self.session {
            Some(_) => Reach::Session,
            None => Reach::Library,
        };
        let global = *self.global_aa.get_or_insert_with(|| {
            let variable = Variable::new("globalAA", span);
            self.program.add_global(Variable { reach, ..variable })
        });
        Expr::variable(Var::Global(global), span)
    }

    fn new_global_aa(&mut self, span: Span) -> Option<Expr> {
        self.program.attachment = Some(Rc::new(GlobalAa(self.global_aa?)));
        if let Some(session) = &mut self.session
            && std::mem::replace(&mut session.has_global_aa, true)
        {
            return None;
        }
        let empty = Expr::new(ExprKind::Map(Vec::new()), span);
        Some(Expr::assign(self.global_aa(span), empty, span))
    }

    fn comment(&self, span: Span) -> Comment {
        let written = self.sources.slice(span);
        let text = written.strip_prefix('\'').or(written.get("rem".len()..));
        Comment {
            text: text.unwrap_or_default().to_owned(),
            span,
        }
    }
}
