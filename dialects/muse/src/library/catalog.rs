//! What the lowering tells the library about a program: its modules, and whose code is whose.

use rethrow_core::bytecode::Routine;
use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::source::Offset;
use rethrow_core::tree::{FunctionId, GlobalId};
use rethrow_core::value::Str;
use rethrow_core::vm::Vm;

use crate::ast::Attributes;

/// The index of the root in [`Catalog::modules`].
pub(crate) const ROOT: usize = 0;

#[derive(Default)]
pub(crate) struct Catalog {
    /// The root, and then one for each `mod`.
    pub modules: Vec<ModulePlan>,
    /// One for each function.
    pub homes: Vec<Home>,
    /// The root module is shared with the other entries of a REPL.
    pub is_entry: bool,
}

/// Where a function is written.
#[derive(Default)]
pub(crate) struct Home {
    pub module: usize,
    pub enclosing: Option<FunctionId>,
    /// The names of its locals, for advice about an unknown name.
    pub locals: Vec<Str>,
}

/// Tells a `mod` from every other, in all the programs of a run, by where it is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ModuleId(Option<Offset>);

pub(crate) struct ModulePlan {
    pub name: Str,
    pub id: ModuleId,
    pub parent: Option<usize>,
    pub members: Vec<PlannedMember>,
}

pub(crate) struct PlannedMember {
    pub name: Str,
    pub place: Place,
    /// Those that it has unless a declaration sets others while running.
    pub attributes: Attributes,
    /// Otherwise the program only mentions it.
    pub is_declared: bool,
}

/// Where the value of a module name lives.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    Global(GlobalId),
    /// Nowhere, since it is always this function.
    Function(FunctionId),
    Module,
}

impl Catalog {
    /// The catalog and the home of a routine, if that was written in Muse.
    pub(crate) fn locate<'v>(vm: &'v Vm, routine: &Routine) -> Option<(&'v Self, &'v Home)> {
        let catalog: &Self = vm.unit_of(routine).attachment()?;
        Some((catalog, catalog.home(routine.function)))
    }

    /// As [`Catalog::locate`], for the code that is running.
    pub(super) fn current(vm: &Vm) -> Option<(&Self, &Home)> {
        Self::locate(vm, vm.current_routine()?)
    }

    pub(crate) fn home(&self, function: FunctionId) -> &Home {
        &self.homes[function.0 as usize]
    }
}

impl ModuleId {
    pub(crate) const ROOT: Self = Self(None);

    pub(crate) fn at(start: Offset) -> Self {
        Self(Some(start))
    }

    /// Refuses a member of this module, or of one of its structs, that the running code may not
    /// use.
    pub(super) fn admit(self, vm: &Vm, name: &Str, is_public: bool) -> Outcome<()> {
        let is_inside = || {
            Catalog::current(vm)
                .is_some_and(|(catalog, home)| catalog.modules[home.module].id == self)
        };
        if is_public || is_inside() {
            return Ok(());
        }
        Err(FaultKind::Forbidden.about(name.clone()))
    }
}

impl ModulePlan {
    pub(crate) fn new(name: &str, id: ModuleId, parent: Option<usize>) -> Self {
        Self {
            name: name.into(),
            id,
            parent,
            members: Vec::new(),
        }
    }
}
