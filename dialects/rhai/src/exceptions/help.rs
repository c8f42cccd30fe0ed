//! Advice under the excerpt of an uncaught error. A script never sees it.

use rethrow_core::diagnostic::nearest;
use rethrow_core::exception::Exception;
use rethrow_core::source::{Offset, Position, Span};
use rethrow_core::tree::FunctionKind;
use rethrow_core::vm::Vm;

use super::neutral;
use crate::library::{self, Catalog, Declaration};
use crate::semantics::{Blame, Blamed, Error};

const LONGEST_QUOTE: usize = 100;

/// The place of an error, and what is known there.
struct Scene<'a> {
    vm: &'a Vm,
    catalog: &'a Catalog,
    span: Span,
    /// The `fn` that it is in, closures aside.
    function: Option<Span>,
}

pub(super) fn help(vm: &Vm, exception: &Exception) -> Vec<String> {
    advice(vm, exception).into_iter().collect()
}

fn advice(vm: &Vm, exception: &Exception) -> Option<String> {
    let frame = vm.origin(exception)?;
    let (unit, span) = (vm.unit_of(&frame.routine), frame.site().span);
    let mut routines = unit.functions().iter().map(|it| &it.routine);
    let function =
        routines.find(|it| it.kind == FunctionKind::Named && it.span.contains(span.start));
    let scene = Scene {
        vm,
        catalog: unit.attachment()?,
        span,
        function: function.map(|it| it.span),
    };
    let Blamed { error, blame } = neutral::interpret(exception.fault()?, vm.sources().slice(span));
    match error {
        Error::Syntax(_) if let Blame::At(offset) = blame => quote(vm, offset),
        Error::VariableNotFound(name) => match name.rsplit_once("::") {
            Some(("global", name)) => scene.unknown_constant(name),
            Some((_, name)) => scene.unknown_member(name),
            None => scene.unknown_variable(&name),
        },
        Error::FunctionNotFound(name, Some(types)) => match name.rsplit_once("::") {
            Some((_, name)) => scene.unknown_member(name),
            None => scene.unknown_function(&name, &types),
        },
        Error::Property(name, _, None)
            if library::find(&name).is_some() && !library::is_property(&name) =>
        {
            Some(format!("`{name}` is a function: write `.{name}()`"))
        }
        Error::Property(_, "()", _) => {
            Some("a missing key gives `()`; `?.` stops there without an error".into())
        }
        Error::Property(name, ..) => suggest(&name, library::PROPERTIES),
        Error::For("map") => Some("loop over the map's `keys()` or `values()`".into()),
        Error::UnboundThis => Some("`this` is bound only in a method call: `value.name()`".into()),
        Error::DataRace(_) => Some(
            "a captured variable is locked while a method runs on it; write `name(value, ...)` \
             to pass a copy"
                .into(),
        ),
        _ => None,
    }
}

/// The line of a mistake in text that was read while running, which no excerpt shows.
fn quote(vm: &Vm, offset: Offset) -> Option<String> {
    let file = vm.sources().file(offset);
    let Position { line, column } = file.position(offset);
    let characters = file.line_text(line)?.trim().chars();
    let text: String = characters.take(LONGEST_QUOTE).collect();
    let name = &file.name;
    Some(format!(
        "the mistake is at {name}:{line}:{column}, in `{text}`"
    ))
}

impl Scene<'_> {
    fn unknown_variable(&self, name: &str) -> Option<String> {
        let outer = self.top_level().find(|it| *it.name == *name);
        match outer.filter(|_| self.function.is_some()) {
            Some(Declaration {
                is_constant: true, ..
            }) => Some(format!(
                "a function cannot see top-level constants: write `global::{name}`"
            )),
            Some(_) => Some(format!(
                "a function cannot see top-level variables: pass `{name}` as an argument, or make \
                 it a `const` and write `global::{name}`"
            )),
            None => {
                let variables = self.visible().map(|it| it.name.as_str());
                let remembered = library::remembered_names(self.vm);
                let others = remembered.iter().map(|it| it.as_str());
                suggest(name, variables.chain(others).chain(self.function_names()))
            }
        }
    }

    fn unknown_constant(&self, name: &str) -> Option<String> {
        match self.top_level().find(|it| *it.name == *name) {
            Some(Declaration {
                is_constant: true, ..
            }) => Some(format!("`const {name}` has not been reached yet")),
            Some(_) => Some(format!(
                "`global::` reaches only constants: declare `{name}` with `const`"
            )),
            None => {
                let constants = self.top_level().filter(|it| it.is_constant);
                suggest(name, constants.map(|it| it.name.as_str()))
            }
        }
    }

    fn unknown_member(&self, name: &str) -> Option<String> {
        let members = library::member_names(self.vm);
        suggest(name, members.iter().map(|it| it.as_str()))
    }

    fn unknown_function(&self, name: &str, types: &[&str]) -> Option<String> {
        if self.visible().any(|it| *it.name == *name) {
            return Some(format!(
                "`{name}` is a variable: call it with `{name}.call(...)`"
            ));
        }
        let overloads = self.catalog.overloads(name);
        if overloads
            .iter()
            .any(|it| it.arity == types.len() && it.receiver.is_none())
        {
            return Some(format!(
                "a method receives its object as `this`, not as a parameter: write `{name}(value, ...)`"
            ));
        }
        if !overloads.is_empty() {
            let arities: Vec<_> = overloads.iter().map(|it| it.arity.to_string()).collect();
            let noun = if arities == ["1"] {
                "argument"
            } else {
                "arguments"
            };
            return Some(format!("`{name}` takes {} {noun}", arities.join(" or ")));
        }
        if library::find(name).is_some() {
            let has_integer = types.contains(&"i64");
            return has_integer.then(|| {
                "library functions do not convert their arguments; `to_float()` does".into()
            });
        }
        suggest(name, self.function_names().chain(library::names()))
    }

    fn visible(&self) -> impl Iterator<Item = &Declaration> {
        self.catalog.declarations.iter().filter(|it| {
            let is_own = self
                .function
                .is_none_or(|function| function.contains(it.scope.start));
            is_own && it.scope.contains(self.span.start)
        })
    }

    fn top_level(&self) -> impl Iterator<Item = &Declaration> {
        self.catalog
            .declarations
            .iter()
            .rev()
            .filter(|it| it.is_top_level)
    }

    fn function_names(&self) -> impl Iterator<Item = &str> {
        self.catalog.definitions().map(|(name, _)| name.as_str())
    }
}

fn suggest<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(unknown, known).map(|name| format!("did you mean `{name}`?"))
}
