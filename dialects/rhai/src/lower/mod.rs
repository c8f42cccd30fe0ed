//! Rhai's syntax tree to the shared tree.
//!
//! A script's variables are all locals, its top-level ones too, since no function can see them.
//! Calls are bound here wherever the text says enough. What is left to run time (`eval`, `f!()`,
//! modules, REPL entries) goes through the natives of [`crate::runtime`].

mod assignment;
mod call;
mod chain;
mod checks;
mod control;
mod dynamic;
mod expression;
mod function;
mod jump;
mod order;
mod scope;
mod select;
mod statement;
mod survey;

use std::rc::Rc;

use foldhash::HashSet;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::language::{Lowered, Mode, Reading};
use rethrow_core::source::{SourceFile, Sources, Span};
use rethrow_core::syntax::Errors;
use rethrow_core::tree::{Comment, Export, FunctionKind, Program};
use rethrow_core::value::Str;

use crate::library::{Catalog, Role};
use crate::parse::parse;
use scope::Scope;
use survey::Survey;

/// Where a text stands among the others of a run.
pub(crate) struct Setting<'a> {
    pub role: Role,
    /// The `source` of its errors.
    pub source: Str,
    pub host_functions: &'a [String],
    /// The functions of other texts that hide the library's from this one.
    pub outside_functions: &'a HashSet<Str>,
}

struct Lowerer<'a, 's> {
    file: &'s SourceFile,
    survey: Survey<'s>,
    host_functions: &'a [String],
    outside_functions: &'a HashSet<Str>,
    program: Program,
    catalog: Catalog,
    scope: Scope<'s>,
    /// The scopes around the closure that is being lowered.
    enclosing: Vec<Scope<'s>>,
    errors: Errors,
}

pub(crate) fn read(reading: &mut Reading) -> Lowered {
    let file = &reading.scripts[0];
    let mut none = HashSet::default();
    let (role, defined) = match &mut reading.mode {
        Mode::Script => (Role::Script, &mut none),
        Mode::Library => (Role::Library, &mut none),
        Mode::Entry(memory) => {
            let memory = memory.get_or_insert_with(|| Box::new(HashSet::<Str>::default()));
            (Role::Entry, memory.downcast_mut().unwrap_or(&mut none))
        }
    };
    let setting = Setting {
        role,
        source: file.name.as_str().into(),
        host_functions: reading.host_functions,
        outside_functions: defined,
    };
    let program = lower(file, reading.sources, setting)?;
    let functions = program.functions.iter();
    let named = functions.filter(|function| function.kind == FunctionKind::Named);
    defined.extend(named.map(|function| function.name.clone()));
    Ok(program)
}

pub(crate) fn lower(file: &SourceFile, sources: &Sources, setting: Setting) -> Lowered {
    let (script, mut errors) = parse(file, sources);
    if let (Some(comment), Role::Entry) = (script.open_comment, &setting.role) {
        let error = Diagnostic::error(comment, "this comment is not closed");
        errors.push(error.with_code(Diagnostic::UNFINISHED));
    }
    let mut lowerer = Lowerer {
        file,
        survey: Survey::of(script.tokens),
        host_functions: setting.host_functions,
        outside_functions: setting.outside_functions,
        program: Program::default(),
        catalog: Catalog::new(setting.role, setting.source),
        scope: Scope::new("", FunctionKind::TopLevel, script.body.span),
        enclosing: Vec::new(),
        errors: Errors::default(),
    };
    lowerer.errors.extend(errors);
    lowerer.script(&script.body);
    lowerer.finish(&script.comments)
}

impl Lowerer<'_, '_> {
    fn finish(mut self, comments: &[Span]) -> Lowered {
        self.errors.finish()?;
        let comments = comments.iter().map(|span| comment(self.file, *span));
        self.program.comments = comments.collect();
        let definitions = self.catalog.definitions();
        let mut public: Vec<_> = definitions
            .filter(|(_, it)| !it.is_private && it.receiver.is_none())
            .map(|(name, it)| (name.clone(), it.function))
            .collect();
        public.sort_by_key(|(_, function)| *function);
        let exports = public
            .into_iter()
            .map(|(name, id)| (name, Export::Function(id)));
        self.program.exports = exports.collect();
        self.program.attachment = Some(Rc::new(self.catalog));
        Ok(self.program)
    }

    /// Whether code that is not in this text may use its functions, constants and maps.
    fn meets_other_code(&self) -> bool {
        !matches!(self.catalog.role, Role::Script) || self.survey.evaluates || self.survey.imports
    }
}

fn comment(file: &SourceFile, span: Span) -> Comment {
    let written = file.slice(span);
    let text = match written.strip_prefix("/*") {
        Some(rest) => rest
            .strip_suffix("*/")
            .unwrap_or(rest)
            .trim_start_matches('*'),
        None => written.trim_start_matches('/').trim_start_matches('!'),
    };
    let text = text.to_owned();
    Comment { text, span }
}
