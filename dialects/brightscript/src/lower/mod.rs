//! From the syntax tree to the shared tree: names resolved, and all checks made that need no run.

mod call;
mod control;
mod expression;
mod function;
mod literal;
mod scope;
mod statement;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::language::{Lowered, Mode, Reading};
use rethrow_core::source::{Sources, Span};
use rethrow_core::syntax::MAX_ERRORS;
use rethrow_core::tree::{
    Callee, Comment, Export, Expr, ExprKind, Function, FunctionId, FunctionKind, GlobalId, Program,
    Reach, Var, Variable,
};

use crate::ast::{Name, StatementKind};
use crate::exceptions::Rejection;
use crate::library::{GlobalAa, intrinsics};
use crate::parse::{self, Script, channel};
use scope::Scope;

/// The name of a warning.
pub(crate) const UNKNOWN_LIBRARY: &str = "unknown-library";

/// The first of these that a program defines is where it starts.
const ENTRY_POINTS: [&str; 2] = ["runuserinterface", "main"];

/// What the earlier entries of a REPL defined. All names are in lower case.
#[derive(Clone, Default)]
struct Session {
    variables: HashSet<String>,
    functions: HashSet<String>,
    has_global_aa: bool,
}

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
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

pub(crate) fn read(reading: &mut Reading) -> Lowered {
    let constants = channel::constants(reading.files, reading.folder);
    let parse = match reading.mode {
        Mode::Entry(_) => parse::entry,
        Mode::Script | Mode::Library => parse::script,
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
        functions: HashMap::new(),
        literals: 0,
        global_aa: None,
        session,
        session_globals: HashMap::new(),
        scope: Scope::default(),
        errors: Vec::new(),
        warnings: Vec::new(),
    };
    lowerer.lower_program(scripts, matches!(reading.mode, Mode::Script));
    let Lowerer {
        program,
        session,
        mut errors,
        warnings,
        ..
    } = lowerer;
    reading.warnings.extend(warnings);
    if !errors.is_empty() {
        errors.sort_by_key(|error| error.span.start);
        errors.truncate(MAX_ERRORS);
        return Err(errors);
    }
    if let (Mode::Entry(memory), Some(session)) = (&mut reading.mode, session) {
        **memory = Some(Box::new(session));
    }
    Ok(program)
}

impl Lowerer<'_> {
    fn lower_program(&mut self, scripts: &[Script], calls_entry_point: bool) {
        for statement in scripts.iter().flat_map(|script| &script.statements) {
            if let StatementKind::Function(name, _) = &statement.kind {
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
            .map_or_else(|| self.first_span(), |step| step.span);
        steps.splice(0..0, self.new_global_aa(span));
        let body = match self.session {
            Some(_) => Expr::sequence(steps, span),
            None => Expr::statements(steps, span),
        };
        let kind = FunctionKind::Hidden;
        let main = Function {
            name: "$start".into(),
            kind,
            span,
            body,
            ..Function::default()
        };
        self.program.main = self.program.add_function(main);
        let comments = scripts.iter().flat_map(|script| &script.comments);
        self.program.comments = comments.map(|span| self.comment(*span)).collect();
    }

    fn first_span(&self) -> Span {
        self.sources
            .files()
            .last()
            .map(|file| file.span(0..0))
            .unwrap_or_default()
    }

    fn declare_function(&mut self, name: Name) {
        self.check_not_reserved(name);
        let key = name.text.to_ascii_lowercase();
        if let Some((_, first)) = self.functions.get(&key) {
            let message = format!("the function `{}` is defined twice", name.text);
            let error = Rejection::FunctionTwice.at(name.span, message);
            self.errors
                .push(error.with_related(*first, "first defined here"));
            return;
        }
        let id = self.program.add_function(Function::default());
        self.program
            .exports
            .push((name.text.into(), Export::Function(id)));
        self.functions.insert(key, (id, name.span));
    }

    /// In a REPL, functions are called through variables, so that a later entry can replace one.
    fn session_definitions(&mut self) -> Vec<Expr> {
        let Some(session) = &mut self.session else {
            return Vec::new();
        };
        session.functions.extend(self.functions.keys().cloned());
        let definitions = self.functions.clone().into_iter();
        definitions
            .map(|(key, (id, span))| {
                let variable = self.session_function(&key, span);
                Expr::assign(variable, Expr::new(ExprKind::Function(id), span), span)
            })
            .collect()
    }

    fn session_function(&mut self, key: &str, span: Span) -> Expr {
        let global = self.session_global(Variable::new(&format!("{key}()"), span));
        Expr::variable(Var::Global(global), span)
    }

    fn session_global(&mut self, variable: Variable) -> GlobalId {
        let known = self.session_globals.entry(variable.name.to_string());
        let reach = Reach::Session;
        *known.or_insert_with(|| self.program.add_global(Variable { reach, ..variable }))
    }

    fn entry_point(&self) -> Option<Expr> {
        let (id, span) = *ENTRY_POINTS
            .iter()
            .find_map(|name| self.functions.get(*name))?;
        let mut arguments = Vec::new();
        if !self.program.function(id).parameters.is_empty() {
            arguments.push(Expr::native(
                &intrinsics::LAUNCH_PARAMETERS,
                Vec::new(),
                span,
            ));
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

    /// Notes an error, and gives what stands in for the faulty code.
    fn reject(&mut self, error: Diagnostic) -> Expr {
        let span = error.span;
        self.errors.push(error);
        Expr::nil(span)
    }
}
