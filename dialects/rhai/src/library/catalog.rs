//! What the lowering of a text leaves behind for run time.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;
use rethrow_core::bytecode::{Routine, Unit};
use rethrow_core::source::{Offset, Span};
use rethrow_core::tree::{FunctionId, GlobalId};
use rethrow_core::value::Str;
use rethrow_core::vm::Vm;

use super::modules::Module;

pub(crate) struct Catalog {
    pub role: Role,
    /// The `source` of this text's errors.
    pub source: Str,
    functions: HashMap<Str, Vec<Definition>>,
    /// The top-level constants that `global::` can reach.
    pub constants: HashMap<Str, GlobalId>,
    /// Where a condition or the source of a loop is blamed, if not at its focus.
    pub operand_positions: HashMap<Span, Offset>,
    /// Every variable, for suggesting names.
    pub declarations: Vec<Declaration>,
    /// What a module's top level imported, once it has run.
    pub(super) imports: RefCell<Vec<(Str, Rc<Module>)>>,
}

pub(crate) enum Role {
    Script,
    /// A script whose functions an embedder calls.
    Library,
    /// One entry of a REPL.
    Entry,
    Module,
    /// The argument of an `eval` in this unit.
    Evaluated(Rc<Unit>),
}

#[derive(Clone)]
pub(crate) struct Definition {
    pub function: FunctionId,
    /// The same function lowered for `f!()`, if the script might call it so.
    pub in_caller_scope: Option<FunctionId>,
    pub arity: usize,
    /// The type that `this` must have.
    pub receiver: Option<Str>,
    pub is_private: bool,
    pub name_span: Span,
}

pub(crate) struct Declaration {
    pub name: Str,
    pub scope: Span,
    pub is_constant: bool,
    pub is_top_level: bool,
}

impl Role {
    pub(crate) fn is_evaluated(&self) -> bool {
        matches!(self, Self::Evaluated(_))
    }
}

impl Catalog {
    pub(crate) fn new(role: Role, source: Str) -> Self {
        Self {
            role,
            source,
            functions: HashMap::default(),
            constants: HashMap::default(),
            operand_positions: HashMap::default(),
            declarations: Vec::new(),
            imports: RefCell::default(),
        }
    }

    /// Adds a function, or gives the place of the one that it would clash with.
    pub(crate) fn define(&mut self, name: &str, definition: Definition) -> Option<Span> {
        if let Some(earlier) = self.find(name, definition.arity, definition.receiver.as_deref()) {
            return Some(earlier.name_span);
        }
        self.functions
            .entry(name.into())
            .or_default()
            .push(definition);
        None
    }

    pub(crate) fn overloads(&self, name: &str) -> &[Definition] {
        self.functions.get(name).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn has_function(&self, name: &str) -> bool {
        self.functions.contains_key(name)
    }

    pub(crate) fn find(
        &self,
        name: &str,
        arity: usize,
        receiver: Option<&str>,
    ) -> Option<&Definition> {
        let mut overloads = self.overloads(name).iter();
        overloads.find(|it| it.arity == arity && it.receiver.as_deref() == receiver)
    }

    pub(crate) fn definitions(&self) -> impl Iterator<Item = (&Str, &Definition)> {
        let by_name = self.functions.iter();
        by_name.flat_map(|(name, overloads)| overloads.iter().map(move |it| (name, it)))
    }
}

/// The `source` that errors give for a routine, which may be of another dialect.
pub(crate) fn source_of(vm: &Vm, routine: &Routine) -> Str {
    match vm.unit_of(routine).attachment::<Catalog>() {
        Some(catalog) => catalog.source.clone(),
        None => vm.sources().file(routine.span.start).name.as_str().into(),
    }
}
