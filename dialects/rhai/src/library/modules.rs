//! `import`, `export` and names with `::`.
//!
//! A function sees the modules that its callers imported, so aliases live on a stack.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use rethrow_core::bytecode::Unit;
use rethrow_core::exception::{Cause, FaultKind, Halt, Limit, Outcome};
use rethrow_core::language::LoadError;
use rethrow_core::native::{Native, Target};
use rethrow_core::value::{Object, Str, Value};
use rethrow_core::vm::Vm;

use super::eval::syntax_error;
use super::functions::{Roots, home, visible_units};
use super::{Catalog, Role, scopes};
use crate::lower::{Setting, lower};
use crate::semantics::{Blame, Error, Passage, plain};

/// `(path)` or `(path, alias)`.
pub(crate) static IMPORT: Native = Native::new("import", import);
/// `(scope)`: its one variable is exported, with the value that it has in the end.
pub(crate) static EXPORT: Native = Native::new("export", export);
pub(crate) static COUNT_IMPORTS: Native = Native::new("count_imports", count_imports);
/// `(count)`: keeps only so many.
pub(crate) static DROP_IMPORTS: Native = Native::new("drop_imports", drop_imports);
/// `(qualified name)`.
pub(crate) static MODULE_CONSTANT: Native = Native::new("module_constant", module_constant);
/// `(qualified name, arguments...)`.
pub(crate) static CALL_IN_MODULE: Native = Native::dispatching("call_in_module", call_in_module);

/// `a::b::name`.
pub(crate) struct Qualified {
    pub modules: Vec<Str>,
    pub name: Str,
}

pub(super) struct Module {
    unit: Rc<Unit>,
    constants: HashMap<Str, Value>,
}

#[derive(Default)]
struct Modules {
    /// A module that failed runs again, but is not compiled again.
    compiled: HashMap<PathBuf, Rc<Unit>>,
    finished: HashMap<PathBuf, Rc<Module>>,
    /// Those whose top level is running, with the scopes that each has exported so far.
    running: Vec<(PathBuf, Vec<Value>)>,
    imports: Vec<Import>,
    /// The module in which a member was last missed, for suggesting another.
    last_searched: Option<Rc<Module>>,
}

struct Import {
    alias: Str,
    module: Rc<Module>,
    importer: Rc<Unit>,
}

/// What can follow `::` for the module that last failed to have a member.
pub(crate) fn member_names(vm: &Vm) -> Vec<Str> {
    let Some(module) = vm
        .existing_state::<Modules>()
        .and_then(|it| it.last_searched.as_ref())
    else {
        return Vec::new();
    };
    let functions = module.unit.exports.iter().map(|(name, _)| name);
    functions.chain(module.constants.keys()).cloned().collect()
}

fn import(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let Value::Str(name) = plain(&arguments[0]) else {
        return Err(Error::expected("string", &arguments[0]).into());
    };
    Roots::add_current(vm);
    let path = vm.folder().join(file_name(name));
    let path = vm
        .host()
        .files()
        .resolve(&path)
        .map_err(|_| Error::ModuleNotFound(name.clone()))?;
    let module = match vm.state::<Modules>().finished.get(&path) {
        Some(module) => Rc::clone(module),
        None => {
            let unit = compile(vm, &path, name)?;
            run(vm, path, unit).map_err(|raise| Passage::Import.wrap(name, raise))?
        }
    };
    if let Some(Value::Str(alias)) = arguments.get(1) {
        let importer = Rc::clone(home(vm.current_unit().ok_or(FaultKind::InvalidOperation)?));
        vm.state::<Modules>().imports.push(Import {
            alias: alias.clone(),
            module,
            importer,
        });
    }
    Ok(Value::Nil)
}

fn file_name(name: &str) -> PathBuf {
    Path::new(name).with_extension("rhai")
}

fn compile(vm: &mut Vm, path: &Path, name: &Str) -> Outcome<Rc<Unit>> {
    if let Some(unit) = vm.state::<Modules>().compiled.get(path) {
        return Ok(Rc::clone(unit));
    }
    let file = match vm.load_source(path, &file_name(name).to_string_lossy()) {
        Ok(file) => file,
        Err(LoadError::Io(_)) => return Err(Error::ModuleNotFound(name.clone()).into()),
        Err(error) => {
            let raise = Error::Syntax(error.to_string()).at(Blame::Nowhere);
            return Err(Passage::Import.wrap(name, raise));
        }
    };
    let setting = Setting {
        role: Role::Module,
        source: name.clone(),
        host_functions: &vm.host_function_names(),
        outside_functions: &HashSet::default(),
    };
    let lowered = lower(&file, vm.sources(), setting);
    let program = lowered.map_err(|errors| Passage::Import.wrap(name, syntax_error(errors)))?;
    let unit = vm.load(&program);
    vm.state::<Modules>()
        .compiled
        .insert(path.to_owned(), Rc::clone(&unit));
    Ok(unit)
}

fn run(vm: &mut Vm, path: PathBuf, unit: Rc<Unit>) -> Outcome<Rc<Module>> {
    let modules = vm.state::<Modules>();
    if modules.running.iter().any(|(running, _)| *running == path) {
        return Err(Limit::ImportCycle.into());
    }
    let outer_imports = modules.imports.len();
    modules.running.push((path, Vec::new()));
    let outcome = vm.call_function(unit.main(), None, []);
    let modules = vm.state::<Modules>();
    let imports = modules.imports.split_off(outer_imports);
    let (path, exports) = modules.running.pop().unwrap_or_default();
    match outcome {
        Err(raise) if !matches!(raise.cause, Cause::Halt(Halt::Exit { .. })) => return Err(raise),
        _ => {}
    }
    if let Some(catalog) = unit.attachment::<Catalog>() {
        let aliases = imports.into_iter().map(|it| (it.alias, it.module));
        catalog.imports.replace(aliases.collect());
    }
    let variables = exports.iter().flat_map(scopes::variables);
    let constants = variables.map(|it| (it.name.clone(), it.value())).collect();
    let module = Rc::new(Module { unit, constants });
    modules.finished.insert(path, Rc::clone(&module));
    Ok(module)
}

fn export(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    if let Some((_, exports)) = vm.state::<Modules>().running.last_mut() {
        exports.push(arguments[0].take());
    }
    Ok(Value::Nil)
}

fn count_imports(vm: &mut Vm, _: &mut [Value]) -> Outcome<Value> {
    Ok(Value::Int(vm.state::<Modules>().imports.len() as i64))
}

fn drop_imports(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let kept = arguments[0].as_int().unwrap_or_default();
    vm.state::<Modules>().imports.truncate(kept as usize);
    Ok(Value::Nil)
}

fn module_constant(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let path: &Qualified = arguments[0]
        .as_object()
        .ok_or(FaultKind::InvalidOperation)?;
    let found = match &path.modules[..] {
        [only] if only.as_str() == "global" => global_constant(vm, &path.name),
        _ => {
            let module = path.module(vm)?;
            let found = module.constants.get(&path.name).cloned();
            vm.state::<Modules>().last_searched = Some(module);
            found
        }
    };
    found.ok_or_else(|| Error::VariableNotFound(path.written().into()).at(Blame::Start))
}

fn global_constant(vm: &Vm, name: &str) -> Option<Value> {
    visible_units(vm, vm.current_unit()).find_map(|(unit, catalog)| {
        let value = vm.global(unit.global(*catalog.constants.get(name)?));
        (!value.is_unset()).then(|| value.clone())
    })
}

#[expect(clippy::ptr_arg, reason = "the signature is that of every dispatch")]
fn call_in_module(vm: &mut Vm, arguments: &mut Vec<Value>) -> Outcome<Target> {
    let path: &Qualified = arguments[0]
        .as_object()
        .ok_or(FaultKind::InvalidOperation)?;
    let module = path.module(vm)?;
    let catalog = module.unit.attachment::<Catalog>();
    match catalog.and_then(|it| it.find(&path.name, arguments.len() - 1, None)) {
        Some(found) if !found.is_private => Ok(Target::Function(Rc::clone(
            module.unit.function(found.function),
        ))),
        _ => {
            vm.state::<Modules>().last_searched = Some(module);
            Err(Error::no_function(&path.written(), &arguments[1..]).into())
        }
    }
}

/// The running code's own imports come before those of its callers.
fn find_alias(vm: &Vm, alias: &str) -> Option<Rc<Module>> {
    let here = home(vm.current_unit()?);
    let stack = vm.existing_state::<Modules>()?.imports.iter().rev();
    let mut namesakes = stack.filter(|import| *import.alias == *alias);
    let own = namesakes
        .clone()
        .find(|import| Rc::ptr_eq(&import.importer, here));
    own.map(|import| Rc::clone(&import.module))
        .or_else(|| imported_by(here, alias))
        .or_else(|| namesakes.next().map(|import| Rc::clone(&import.module)))
}

fn imported_by(module: &Unit, alias: &str) -> Option<Rc<Module>> {
    let imports = module.attachment::<Catalog>()?.imports.borrow();
    let found = imports.iter().rfind(|(name, _)| **name == *alias);
    found.map(|(_, module)| Rc::clone(module))
}

impl Qualified {
    fn module(&self, vm: &Vm) -> Outcome<Rc<Module>> {
        let found = self.modules.split_first().and_then(|(first, rest)| {
            rest.iter()
                .try_fold(find_alias(vm, first)?, |outer, alias| {
                    imported_by(&outer.unit, alias)
                })
        });
        found.ok_or_else(|| Error::ModuleNotFound(self.modules.join("::").into()).at(Blame::Start))
    }

    fn written(&self) -> String {
        format!("{}::{}", self.modules.join("::"), self.name)
    }
}

impl Object for Qualified {
    fn type_name(&self) -> &str {
        "qualified name"
    }
}
