//! CLASS, EXEC and EVAL: texts that are read while the script runs, and get fresh globals.
//!
//! Each text is compiled once. Running it is an ordinary call, which the machine makes itself.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::HashMap;
use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::native::{Native, Target};
use rethrow_core::source;
use rethrow_core::value::{Closure, Str, Value};
use rethrow_core::vm::Vm;

use super::files::Changes;
use crate::lower::{Role, read_guest};
use crate::semantics::unexpected;

pub(crate) static CLASS: Native = Native::dispatching("class", |vm, it| class(vm, &it[0]));
pub(crate) static EXEC: Native = Native::dispatching("exec", |vm, it| exec(vm, &it[0]));
pub(crate) static EVAL: Native = Native::dispatching("eval", |vm, it| eval(vm, &it[0]));

/// Attached to the program of every such text.
pub(crate) struct Guest {
    /// Where the classes that it names are looked for first.
    folder: Rc<Path>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Text {
    role: Role,
    /// As backtraces show it.
    name: Str,
    folder: Rc<Path>,
    content: Str,
}

#[derive(Default)]
struct Compiled {
    /// The top level of each text, or the message that rejects it.
    texts: HashMap<Text, Result<Rc<Closure>, String>>,
    /// One is read again if the script has changed any file since.
    classes: HashMap<ClassName, (Changes, Rc<Closure>)>,
}

/// The folder of the guest that names a class, if one does, and the name.
type ClassName = (Option<Rc<Path>>, Str);

fn exec(vm: &mut Vm, operand: &Value) -> Outcome<Target> {
    let content = string(operand, "EXEC expects a STRING")?;
    run_string(vm, Role::Exec, "<EXEC>", content)
}

fn eval(vm: &mut Vm, operand: &Value) -> Outcome<Target> {
    let content = string(operand, "EVAL expects a STRING")?;
    match plain_number(&content) {
        Some(number) => Ok(Target::Done(number.into())),
        None => run_string(vm, Role::Eval, "<EVAL>", content),
    }
}

fn class(vm: &mut Vm, operand: &Value) -> Outcome<Target> {
    let name = string(operand, "CLASS(filename) expects a string")?;
    let key = (guest_folder(vm), name);
    let changes = Changes::so_far(vm);
    if let Some((read_at, top_level)) = vm.state::<Compiled>().classes.get(&key)
        && *read_at == changes
    {
        return Ok(Target::Function(Rc::clone(top_level)));
    }
    let text = read_class(vm, key.0.as_deref(), &key.1)?;
    let top_level = compiled(vm, text)?;
    vm.state::<Compiled>()
        .classes
        .insert(key, (changes, Rc::clone(&top_level)));
    Ok(Target::Function(top_level))
}

fn string(operand: &Value, complaint: &str) -> Outcome<Str> {
    operand
        .as_str()
        .cloned()
        .ok_or_else(|| unexpected(complaint, operand))
}

/// EVAL is Basil's only way to read a number, and a program for each would stay loaded.
fn plain_number(text: &str) -> Option<f64> {
    let text = text.trim_matches(' ');
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    text.parse()
        .ok()
        .filter(|_| unsigned.splitn(2, '.').all(is_digits))
}

fn guest_folder(vm: &Vm) -> Option<Rc<Path>> {
    Some(Rc::clone(&vm.current_unit()?.attachment::<Guest>()?.folder))
}

fn run_string(vm: &mut Vm, role: Role, name: &str, content: Str) -> Outcome<Target> {
    let folder = guest_folder(vm).unwrap_or_else(|| vm.folder().into());
    let text = Text {
        role,
        name: name.into(),
        folder,
        content,
    };
    compiled(vm, text).map(Target::Function)
}

/// Looks beside the text that names the class, beside the script, and in the current folder.
fn read_class(vm: &mut Vm, guest_folder: Option<&Path>, name: &str) -> Outcome<Text> {
    let mut file = PathBuf::from(name);
    if file.extension().is_none() {
        file.set_extension(crate::LANGUAGE.extension);
    }
    let folders = guest_folder.into_iter().chain([vm.folder(), Path::new("")]);
    let paths: Vec<PathBuf> = folders.map(|folder| folder.join(&file)).collect();
    let files = vm.host().files();
    let found = paths
        .iter()
        .find_map(|path| Some((path, files.read(path).ok()?)));
    let (path, bytes) =
        found.ok_or_else(|| fault(FaultKind::FileNotFound, "Class file not found."))?;
    let content =
        source::decode(&bytes).map_err(|error| fault(FaultKind::Syntax, error.to_string()))?;
    let name = path.strip_prefix(".").unwrap_or(path).to_string_lossy();
    Ok(Text {
        role: Role::Class,
        name: name.as_ref().into(),
        folder: path.parent().unwrap_or(path).into(),
        content: content.into(),
    })
}

fn compiled(vm: &mut Vm, text: Text) -> Outcome<Rc<Closure>> {
    vm.spend(text.content.len())?;
    let outcome = match vm.state::<Compiled>().texts.get(&text) {
        Some(known) => known.clone(),
        None => {
            vm.reserve_values(text.content.len().min(source::MAX_SOURCE_BYTES))?;
            let outcome = compile(vm, &text);
            vm.state::<Compiled>().texts.insert(text, outcome.clone());
            outcome
        }
    };
    outcome.map_err(|message| fault(FaultKind::Syntax, message))
}

fn compile(vm: &mut Vm, text: &Text) -> Result<Rc<Closure>, String> {
    let file = vm
        .sources_mut()
        .add(text.name.as_str(), text.content.as_str());
    let file = file.map_err(|error| error.to_string())?;
    let lowered = read_guest(&file, text.role, vm.sources(), &vm.host_function_names());
    let mut program = lowered.map_err(|mut errors| errors.swap_remove(0).message)?;
    program.attachment = Some(Rc::new(Guest {
        folder: Rc::clone(&text.folder),
    }));
    Ok(Rc::clone(vm.load(&program).main()))
}
