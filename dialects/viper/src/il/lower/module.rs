//! What a module declares: its functions, externs and globals.

use foldhash::HashMap;
use rethrow_core::source::Span;
use rethrow_core::tree::{Callee, Expr, FunctionId};

use super::types::{Class, Type};
use super::{Checked, Findings, externs, fail, twice};
use crate::il::ast::{self, Item, Word};

pub(super) struct Callable {
    pub target: Target,
    pub parameters: Vec<Class>,
    pub result: Class,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    Function(FunctionId),
    Runtime(&'static externs::Runtime),
    Host(usize),
    /// An extern that nothing provides.
    Missing,
}

#[derive(Default)]
pub(super) struct Module<'s> {
    pub callables: HashMap<&'s str, Callable>,
    pub functions: Vec<&'s ast::Function<'s>>,
    pub globals: HashMap<&'s str, &'s ast::Global<'s>>,
}

impl<'s> Module<'s> {
    pub fn of(items: &'s [Item<'s>], host_functions: &[String], findings: &mut Findings) -> Self {
        let mut module = Self::default();
        for item in items {
            findings.note(match item {
                Item::Global(global) => module.declare_global(global),
                Item::Extern(declaration) => externs::declare(declaration, host_functions)
                    .and_then(|callable| module.declare(declaration.name, callable)),
                Item::Function(function) => module.declare_function(function),
                Item::Version(_) | Item::Target | Item::Invalid => Ok(()),
            });
        }
        module
    }

    fn declare_global(&mut self, global: &'s ast::Global<'s>) -> Checked<()> {
        if let Some(first) = self.globals.insert(global.name.text, global) {
            return Err(twice("@", global.name, first.name.span));
        }
        if Type::named(global.type_name)?.class != Class::String {
            return fail(global.type_name.span, "a global must be a `str`");
        }
        Ok(())
    }

    fn declare_function(&mut self, function: &'s ast::Function<'s>) -> Checked<()> {
        let id = FunctionId(self.functions.len() as u32);
        self.functions.push(function);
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

    pub fn call_main(&self, start: Span) -> Checked<Expr> {
        let Some(Callable {
            target: Target::Function(id),
            parameters,
            span,
            ..
        }) = self.callables.get("main")
        else {
            return fail(start, "the module has no function `@main`");
        };
        // Nothing can give `@main` arguments, so any parameters that it has are zero.
        let zeros = parameters
            .iter()
            .map(|class| Expr::constant(class.zero(), *span));
        Ok(Expr::call(Callee::Function(*id), zeros.collect(), *span))
    }
}
