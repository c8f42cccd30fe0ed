//! Advice about an uncaught fault, which as a bare symbol says little.

use std::iter;

use rethrow_core::diagnostic::nearest;
use rethrow_core::exception::{Exception, FaultKind};
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use crate::library::enums::Enum;
use crate::library::modules::Module;
use crate::library::structs::StructType;
use crate::library::{Catalog, Home, ROOT, builtins, method_names};

pub(super) fn help(vm: &Vm, exception: &Exception) -> Vec<String> {
    let origin = vm.origin(exception);
    let located = origin.and_then(|frame| Catalog::locate(vm, &frame.routine));
    let (Some(fault), Some((catalog, home))) = (exception.fault(), located) else {
        return Vec::new();
    };
    let advice = match (fault.kind, fault.name(), fault.operands.get(1)) {
        (FaultKind::UndefinedName, Some(name), _) => unknown_name(catalog, home, name),
        (FaultKind::UndefinedMember, Some(name), Some(receiver)) => {
            unknown_member(vm, receiver, name)
        }
        (FaultKind::ReadOnly, Some(name), _) => {
            format!("`{name}` can only change if it is declared with `var`")
        }
        (FaultKind::Forbidden, Some(name), _) => {
            format!("`{name}` is private to its module: declare it `pub`")
        }
        (FaultKind::MissingKey, ..) => {
            "the map has no such key; `map[key]?` gives nil instead".to_owned()
        }
        _ => return Vec::new(),
    };
    vec![advice]
}

fn unknown_name(catalog: &Catalog, home: &Home, name: &str) -> String {
    let names_of = |module: usize| {
        let declared = catalog.modules[module]
            .members
            .iter()
            .filter(|member| member.is_declared);
        let provided = builtins::root_names().filter(move |_| module == ROOT);
        declared
            .map(|member| member.name.as_str())
            .chain(provided.map(|name| name as &str))
    };
    let has_local = |home: &Home| home.locals.iter().any(|local| local.as_str() == name);
    let mut enclosing =
        iter::successors(Some(home), |inner| Some(catalog.home(inner.enclosing?))).skip(1);
    if names_of(home.module).any(|known| known == name) {
        format!("the declaration of `{name}` has not run yet, and nothing is hoisted")
    } else if names_of(ROOT).any(|known| known == name) {
        format!("a module sees none of the names outside it: write `$.{name}`")
    } else if enclosing.any(has_local) {
        format!(
            "`{name}` is a local of the code around this function, and functions capture nothing"
        )
    } else {
        let known = names_of(home.module).chain(home.locals.iter().map(Str::as_str));
        with_suggestion(format!("nothing is named `{name}` here"), name, known)
    }
}

fn unknown_member(vm: &Vm, receiver: &Value, name: &str) -> String {
    let members = match receiver {
        _ if let Some(ty) = StructType::of(receiver) => ty.layout().names(),
        _ if let Some(ty) = receiver.as_object::<Enum>() => ty.names(),
        _ if let Some(module) = receiver.as_object::<Module>() => module.names(),
        _ => method_names().map(Str::from).collect(),
    };
    let owner = vm.semantics().type_name(receiver);
    let complaint = match name {
        "get" => format!("this {owner} cannot be indexed, and has no fields"),
        "set" => format!("no part of this {owner} can be assigned"),
        _ => format!("this {owner} has no `{name}` to use in this way"),
    };
    with_suggestion(complaint, name, members.iter().map(Str::as_str))
}

fn with_suggestion<'a>(
    complaint: String,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> String {
    match nearest(name, known).filter(|_| !matches!(name, "get" | "set")) {
        Some(similar) => format!("{complaint}; did you mean `{similar}`?"),
        None => complaint,
    }
}
