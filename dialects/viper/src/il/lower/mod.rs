//! Verifies a module and turns it into the shared tree.
//!
//! A register becomes a local, a block a label, and each instruction a `Checkpoint`, so that
//! `resume.same` and `resume.next` need nothing that BASIC's `RESUME` does not.

mod arithmetic;
mod balance;
mod control;
mod externs;
mod function;
mod instruction;
mod operand;
mod types;

use std::rc::Rc;

use foldhash::HashMap;
use rethrow_core::diagnostic::{self, Diagnostic};
use rethrow_core::language::{Lowered, Mode, Reading};
use rethrow_core::source::Span;
use rethrow_core::syntax::MAX_ERRORS;
use rethrow_core::tree::{self, Export, Expr, FunctionId, FunctionKind, Program};

use super::ast::{self, Item, Word};
use super::library::errors::RuntimeCalls;
use super::parse;
use crate::lower::embedding;
use crate::parse::in_order;
use types::{Class, Type};

type Checked<T> = Result<T, Box<Diagnostic>>;

struct Callable {
    target: Target,
    parameters: Vec<Class>,
    result: Class,
    span: Span,
}

#[derive(Clone, Copy)]
enum Target {
    Function(FunctionId),
    Runtime(&'static externs::Runtime),
    Host(usize),
    /// An extern that nothing provides.
    Missing,
}

/// What a module declares.
#[derive(Default)]
struct Module<'s> {
    callables: HashMap<&'s str, Callable>,
    globals: HashMap<&'s str, &'s ast::Global<'s>>,
}

#[derive(Default)]
struct Findings {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    runtime_calls: RuntimeCalls,
}

pub fn read(reading: &mut Reading) -> Lowered {
    let file = &reading.scripts[0];
    let (items, comments) = parse::parse(file, reading.sources)?;
    let start = file.span(0..0);
    let mut findings = Findings::default();
    findings.note(check_version(&items, start));
    let mut module = Module::default();
    let mut functions = Vec::new();
    for item in &items {
        let declared = match item {
            Item::Global(global) => module.declare_global(global),
            Item::Extern(declaration) => externs::declare(declaration, reading.host_functions)
                .and_then(|callable| module.declare(declaration.name, callable)),
            Item::Function(function) => {
                functions.push(function);
                module.declare_function(function, FunctionId(functions.len() as u32 - 1))
            }
            Item::Version(_) | Item::Target | Item::Invalid => Ok(()),
        };
        findings.note(declared);
    }
    let body = match reading.mode {
        Mode::Library => Some(Expr::nil(start)),
        _ => findings.note(module.call_main(start)),
    };
    let Some(body) = body.filter(|_| findings.errors.is_empty()) else {
        return Err(in_order(findings.errors));
    };
    let mut program = module.lower(&functions, body, &mut findings);
    if !findings.errors.is_empty() {
        return Err(in_order(findings.errors));
    }
    if !matches!(reading.mode, Mode::Script) {
        for (id, function) in (0..).zip(&functions) {
            let gateway = embedding::add_gateway(&mut program, FunctionId(id));
            program
                .exports
                .push((function.name.text.into(), Export::Function(gateway)));
        }
    }
    reading.warnings.extend(in_order(findings.warnings));
    let attachment = Rc::new(findings.runtime_calls);
    Ok(Program {
        comments,
        attachment: Some(attachment),
        ..program
    })
}

fn check_version(items: &[Item], start: Span) -> Checked<()> {
    let Some((Item::Version(_), rest)) = items.split_first() else {
        return Err(Diagnostic::error(start, "a module starts with its version")
            .with_help("add the line `il 0.1`")
            .into());
    };
    match rest.iter().find(|item| matches!(item, Item::Version(_))) {
        Some(Item::Version(span)) => {
            Err(Diagnostic::error(*span, "the version is given twice").into())
        }
        _ => Ok(()),
    }
}

impl<'s> Module<'s> {
    fn declare_global(&mut self, global: &'s ast::Global<'s>) -> Checked<()> {
        if let Some(first) = self.globals.insert(global.name.text, global) {
            return Err(twice("@", global.name, first.name.span));
        }
        if Type::named(global.type_name)?.class != Class::String {
            return Err(
                Diagnostic::error(global.type_name.span, "a global must be a `str`").into(),
            );
        }
        Ok(())
    }

    fn declare_function(&mut self, function: &ast::Function<'s>, id: FunctionId) -> Checked<()> {
        let parameters = function
            .parameters
            .iter()
            .map(|it| Ok(Type::of_value(it.type_name)?.class));
        let callable = Callable {
            target: Target::Function(id),
            parameters: parameters.collect::<Checked<_>>()?,
            result: Type::named(function.result)?.class,
            span: function.name.span,
        };
        self.declare(function.name, callable)
    }

    fn declare(&mut self, name: Word<'s>, callable: Callable) -> Checked<()> {
        match self.callables.insert(name.text, callable) {
            Some(first) => Err(twice("@", name, first.span)),
            None => Ok(()),
        }
    }

    fn call_main(&self, start: Span) -> Checked<Expr> {
        let Some(Callable {
            target: Target::Function(id),
            parameters,
            span,
            ..
        }) = self.callables.get("main")
        else {
            return Err(Diagnostic::error(start, "the module has no function `@main`").into());
        };
        // Nothing can give `@main` arguments, so any parameters that it has are zero.
        let zeros = parameters
            .iter()
            .map(|class| Expr::constant(class.zero(), *span));
        Ok(Expr::call(
            tree::Callee::Function(*id),
            zeros.collect(),
            *span,
        ))
    }

    fn lower(
        &self,
        functions: &[&'s ast::Function<'s>],
        body: Expr,
        findings: &mut Findings,
    ) -> Program {
        let mut program = Program::default();
        for function in functions {
            program.add_function(function::lower(self, function, findings));
            findings.warnings.extend(balance::unbalanced_pops(function));
        }
        program.main = program.add_function(tree::Function {
            kind: FunctionKind::Hidden,
            span: body.span,
            body,
            ..tree::Function::default()
        });
        program
    }
}

impl Findings {
    fn note<T>(&mut self, checked: Checked<T>) -> Option<T> {
        checked.map_err(|error| self.errors.push(*error)).ok()
    }

    fn has_enough(&self) -> bool {
        self.errors.len() >= MAX_ERRORS
    }
}

fn twice(sigil: &str, name: Word, first: Span) -> Box<Diagnostic> {
    let error = Diagnostic::error(
        name.span,
        format!("`{sigil}{}` is defined twice", name.text),
    );
    error.with_related(first, "first defined here").into()
}

fn unknown<'k>(
    what: &str,
    sigil: &str,
    name: Word,
    known: impl IntoIterator<Item = &'k str>,
) -> Box<Diagnostic> {
    let error = Diagnostic::error(
        name.span,
        format!("there is no {what} `{sigil}{}`", name.text),
    );
    Box::new(match diagnostic::nearest(name.text, known) {
        Some(nearest) => error.with_help(format!("did you mean `{sigil}{nearest}`?")),
        None => error,
    })
}
