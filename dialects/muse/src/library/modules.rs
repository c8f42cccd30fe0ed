//! Modules as values.
//!
//! Most code reaches its module's names as plain globals. The module itself is made only if
//! something asks for it, and then knows where each of those globals is.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;
use rethrow_core::bytecode::{GlobalSlot, Unit};
use rethrow_core::exception::{FaultKind, Outcome};
use rethrow_core::native::Native;
use rethrow_core::value::{Map, Object, Str, Value};
use rethrow_core::vm::Vm;

use super::arguments::{exactly, symbol};
use super::builtins::{self, Builtin};
use super::{Catalog, ModuleId, ModulePlan, Place, ROOT, collections};
use crate::ast::Attributes;

/// `module(index)`: the one module of the root, or of a `mod` that runs once.
pub(crate) static MODULE: Native = Native::new("module", module);
/// `new_module(index, parent)`: a further module of a `mod` that may run many times.
pub(crate) static NEW_MODULE: Native = Native::new("new_module", new_module);
/// `module_read(module, :name)`
pub(crate) static READ: Native = Native::new("module_read", read);
/// `module_assign(module, :name, value)`
pub(crate) static ASSIGN: Native = Native::new("module_assign", assign);
/// `module_declare(module, :name, value, is_public, is_mutable)`
pub(crate) static DECLARE: Native = Native::new("module_declare", declare);
/// `module_resolve(module, callee)`: the callee, or what it names if it is a symbol.
pub(crate) static RESOLVE: Native = Native::new("module_resolve", |vm, arguments| {
    let [module, callee] = exactly(arguments)?;
    resolve(vm, module, callee.clone())
});

pub(crate) struct Module {
    pub name: Str,
    id: ModuleId,
    parent: Value,
    members: RefCell<HashMap<Str, Member>>,
    /// A map from symbols to the values of the members that have no global.
    values: Value,
    /// What a name means until the script declares it.
    provided: HashMap<Str, Value>,
    takes_over_indexing: Cell<bool>,
}

#[derive(Clone, Copy, Default)]
struct Member {
    global: Option<GlobalSlot>,
    attributes: Attributes,
}

/// The modules of which there is only one.
#[derive(Default)]
struct Singles {
    /// By the address of their program, which stays loaded, and their index in its catalog.
    made: HashMap<(usize, usize), Value>,
    session_root: Option<Value>,
}

impl Module {
    fn new(name: &str, id: ModuleId, parent: Value, provided: HashMap<Str, Value>) -> Self {
        Self {
            name: name.into(),
            id,
            parent,
            members: RefCell::default(),
            values: Value::Map(Rc::new(Map::default())),
            provided,
            takes_over_indexing: Cell::new(false),
        }
    }

    fn root(vm: &Vm) -> Self {
        let library = builtins::ROOT_FUNCTIONS.iter().map(Builtin::library);
        let host_names = vm.host_function_names();
        let host = host_names
            .iter()
            .enumerate()
            .map(|(index, name)| Builtin::host(name, index));
        let mut provided = by_name(library.chain(host));
        let core = by_name(builtins::CORE_FUNCTIONS.iter().map(Builtin::library));
        let core = Self::new(builtins::CORE, ModuleId::ROOT, Value::Nil, core);
        provided
            .entry(builtins::CORE.into())
            .or_insert(Value::object(core));
        Self::new("$", ModuleId::ROOT, Value::Nil, provided)
    }

    /// `module.name`, as the running code may see it.
    pub(crate) fn member(&self, vm: &Vm, name: &Str) -> Outcome<Option<Value>> {
        let Some((member, value)) = self.declared(vm, name) else {
            return Ok(self.provided.get(name).cloned());
        };
        self.id.admit(vm, name, member.attributes.is_public)?;
        Ok(Some(value))
    }

    /// Assigns to a `var`, and gives its old value.
    pub(crate) fn replace(&self, vm: &mut Vm, name: &Str, value: Value) -> Outcome<Value> {
        match self.declared(vm, name) {
            Some((member, old)) if member.attributes.is_mutable => {
                self.id.admit(vm, name, member.attributes.is_public)?;
                self.store(vm, name, member, value);
                Ok(old)
            }
            None if !self.provided.contains_key(name) => {
                Err(FaultKind::UndefinedName.about(name.clone()))
            }
            _ => Err(FaultKind::ReadOnly.about(name.clone())),
        }
    }

    pub(crate) fn takes_over_indexing(&self) -> bool {
        self.takes_over_indexing.get()
    }

    pub(crate) fn names(&self) -> Vec<Str> {
        self.members
            .borrow()
            .keys()
            .chain(self.provided.keys())
            .cloned()
            .collect()
    }

    /// A bare name in the module's own code.
    fn look_up(&self, vm: &Vm, name: &Str) -> Outcome<Value> {
        let declared = self.declared(vm, name).map(|(_, value)| value);
        let found = declared.or_else(|| self.provided.get(name).cloned());
        let found = found.or_else(|| (name.as_str() == "super").then(|| self.parent.clone()));
        found.ok_or_else(|| FaultKind::UndefinedName.about(name.clone()))
    }

    /// A member whose declaration has run.
    fn declared(&self, vm: &Vm, name: &Str) -> Option<(Member, Value)> {
        let member = *self.members.borrow().get(name)?;
        let value = match (member.global, &self.values) {
            (Some(slot), _) => vm.global(slot).clone(),
            (None, Value::Map(values)) => values.get(&Value::Symbol(name.clone()))?,
            _ => return None,
        };
        (!value.is_unset()).then_some((member, value))
    }

    fn store(&self, vm: &mut Vm, name: &Str, member: Member, value: Value) {
        if let Some(slot) = member.global {
            *vm.global_mut(slot) = value;
        } else if let Value::Map(values) = &self.values {
            values.insert(Value::Symbol(name.clone()), value);
        }
    }

    /// Learns where a program keeps this module's names.
    fn adopt(&self, vm: &mut Vm, plan: &ModulePlan, unit: &Unit) {
        for planned in &plan.members {
            let name = &planned.name;
            let mut members = self.members.borrow_mut();
            let attributes = planned.attributes;
            let member = members.entry(name.clone()).or_insert(Member {
                global: None,
                attributes,
            });
            match planned.place {
                Place::Global(global) => member.global = Some(unit.global(global)),
                Place::Function(id) => {
                    let function = Value::Function(Rc::clone(unit.function(id)));
                    self.store(vm, name, *member, function);
                }
                Place::Module => {}
            }
            if matches!(name.as_str(), "get" | "set") {
                self.takes_over_indexing.set(true);
            }
        }
    }
}

impl Object for Module {
    fn type_name(&self) -> &str {
        "module"
    }

    fn trace(&self, visit: &mut dyn FnMut(&Value)) {
        visit(&self.parent);
        visit(&self.values);
    }
}

/// The module of the running code, whose `mod` must be one that runs once.
pub(crate) fn current(vm: &mut Vm) -> Outcome<Value> {
    let (_, home) = Catalog::current(vm).ok_or(FaultKind::NotCallable)?;
    single(vm, home.module)
}

/// Follows a symbol that is called to what it names in a module, which may be another symbol.
pub(crate) fn resolve(vm: &mut Vm, module: &Value, mut callee: Value) -> Outcome<Value> {
    let module = as_module(module)?;
    // A longer trail than there are names can only be a circle.
    for _ in 0..=module.members.borrow().len() + 1 {
        let Value::Symbol(name) = &callee else {
            return Ok(callee);
        };
        callee = module.look_up(vm, name)?;
    }
    Err(FaultKind::CallDepth.into())
}

fn single(vm: &mut Vm, index: usize) -> Outcome<Value> {
    let unit = Rc::clone(vm.current_unit().ok_or(FaultKind::UndefinedModule)?);
    let key = (Rc::as_ptr(&unit).addr(), index);
    if let Some(made) = vm.state::<Singles>().made.get(&key) {
        return Ok(made.clone());
    }
    let catalog: &Catalog = unit.attachment().ok_or(FaultKind::UndefinedModule)?;
    let plan = &catalog.modules[index];
    let is_shared = catalog.is_entry && index == ROOT;
    let module = match (plan.parent, vm.state::<Singles>().session_root.clone()) {
        (Some(parent), _) => {
            let parent = single(vm, parent)?;
            Value::object(Module::new(&plan.name, plan.id, parent, HashMap::default()))
        }
        (None, Some(root)) if is_shared => root,
        (None, _) => Value::object(Module::root(vm)),
    };
    as_module(&module)?.adopt(vm, plan, &unit);
    let singles = vm.state::<Singles>();
    singles.made.insert(key, module.clone());
    if is_shared {
        singles.session_root = Some(module.clone());
    }
    Ok(module)
}

fn module(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let [index] = exactly(arguments)?;
    single(vm, collections::index(index)?)
}

fn new_module(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let [index, parent] = exactly(arguments)?;
    let unit = Rc::clone(vm.current_unit().ok_or(FaultKind::UndefinedModule)?);
    let catalog: &Catalog = unit.attachment().ok_or(FaultKind::UndefinedModule)?;
    let plan = &catalog.modules[collections::index(index)?];
    let module = Module::new(&plan.name, plan.id, parent.clone(), HashMap::default());
    module.adopt(vm, plan, &unit);
    Ok(Value::object(module))
}

fn read(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let [module, name] = exactly(arguments)?;
    as_module(module)?.look_up(vm, symbol(name)?)
}

fn assign(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let [module, name, value] = exactly(arguments)?;
    as_module(module)?.replace(vm, symbol(name)?, value.clone())?;
    Ok(value.clone())
}

fn declare(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let [module, name, value, is_public, is_mutable] = exactly(arguments)?;
    let (module, name) = (as_module(module)?, symbol(name)?);
    let [is_public, is_mutable] =
        [is_public, is_mutable].map(|flag| matches!(flag, Value::Bool(true)));
    let mut members = module.members.borrow_mut();
    let member = members.entry(name.clone()).or_default();
    member.attributes = Attributes {
        is_public,
        is_mutable,
    };
    module.store(vm, name, *member, value.clone());
    Ok(Value::Nil)
}

fn as_module(value: &Value) -> Outcome<&Module> {
    value
        .as_object()
        .ok_or_else(|| FaultKind::UndefinedModule.into())
}

fn by_name(functions: impl Iterator<Item = Builtin>) -> HashMap<Str, Value> {
    functions
        .map(|it| (it.name.clone(), Value::object(it)))
        .collect()
}
