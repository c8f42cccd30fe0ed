//! Whole files and folders. A relative path starts from the script's folder.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rethrow_core::exception::{FaultKind, Outcome, Raise, fault};
use rethrow_core::host::{Files, OpenMode};
use rethrow_core::source;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;
use wildmatch::WildMatch;

use super::{Builtin, arrays};
use crate::semantics::arrays::Element;
use crate::semantics::printing::text;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new("READFILE$", 1..=1, "readfile", read),
    Builtin::new("WRITEFILE", 2..=2, "writefile", |vm, it| {
        write(vm, it, "WRITEFILE", OpenMode::REPLACE)
    }),
    Builtin::new("APPENDFILE", 2..=2, "appendfile", |vm, it| {
        write(vm, it, "APPENDFILE", OpenMode::APPEND)
    }),
    Builtin::new("COPY", 2..=2, "copy", copy),
    Builtin::new("MOVE", 2..=2, "move", move_file),
    Builtin::new("RENAME", 2..=2, "rename", rename),
    Builtin::new("DELETE", 1..=1, "delete", delete),
    Builtin::new("MKDIRS%", 1..=1, "mkdirs", make_folders),
    Builtin::new("DIR$", 1..=1, "dir", list),
];

/// How often the script has changed a file. What was read ahead is good while this stands still.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Changes(u64);

impl Changes {
    pub fn so_far(vm: &mut Vm) -> Self {
        *vm.state()
    }

    pub fn note(vm: &mut Vm) {
        vm.state::<Self>().0 += 1;
    }
}

/// A path as the script wrote it, and as the host needs it.
pub(super) fn locate(vm: &mut Vm, value: &Value) -> Outcome<(Str, PathBuf)> {
    let written = text(vm, value)?;
    let path = match written.as_str() {
        "" => PathBuf::new(),
        _ => vm.folder().join(written.as_str()),
    };
    Ok((written, path))
}

pub(super) fn io_fault(context: impl Display, error: &io::Error) -> Raise {
    fault(FaultKind::of_io(error), format!("{context}: {error}"))
}

/// A text file in UTF-8, however an editor saved it. Packed records and the like are no text.
pub(super) fn as_text(bytes: &[u8]) -> Option<String> {
    let is_readable = |character: char| !character.is_control() || character.is_whitespace();
    source::decode_text(bytes)
        .ok()
        .filter(|text| text.chars().all(is_readable))
}

fn files_to_change(vm: &mut Vm) -> &dyn Files {
    Changes::note(vm);
    vm.host().files()
}

fn read(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (name, path) = locate(vm, &arguments[0])?;
    let bytes = vm.read_file(&path)?;
    let bytes = bytes.map_err(|error| io_fault(format_args!("READFILE$ {name}"), &error))?;
    vm.reserve(bytes.len())?;
    let content = as_text(&bytes).unwrap_or_else(|| String::from_utf8_lossy(&bytes).into_owned());
    Ok(content.into())
}

fn write(vm: &mut Vm, arguments: &[Value], function: &str, mode: OpenMode) -> Outcome<Value> {
    let (name, path) = locate(vm, &arguments[0])?;
    let content = text(vm, &arguments[1])?;
    vm.spend(content.len())?;
    let file = files_to_change(vm).open(&path, mode);
    let written = file.and_then(|mut file| file.write_all(content.as_bytes()));
    written.map_err(|error| io_fault(format_args!("{function} {name}"), &error))?;
    Ok(Value::Nil)
}

type Transfer = fn(&dyn Files, &Path, &Path) -> io::Result<()>;

const RENAME: Transfer = |files, from, to| files.rename(from, to);

fn transfer(
    vm: &mut Vm,
    function: &str,
    from: &Value,
    to: &Value,
    act: Transfer,
) -> Outcome<Value> {
    let ((from, source), (to, target)) = (locate(vm, from)?, locate(vm, to)?);
    let outcome = act(files_to_change(vm), &source, &target);
    outcome.map_err(|error| io_fault(format_args!("{function} {from} -> {to}"), &error))?;
    Ok(Value::Nil)
}

fn copy(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let act: Transfer = |files, source, target| files.write(target, &files.read(source)?);
    transfer(vm, "COPY", &arguments[0], &arguments[1], act)
}

fn move_file(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    transfer(vm, "MOVE", &arguments[0], &arguments[1], RENAME)
}

fn rename(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (old, new) = (text(vm, &arguments[0])?, text(vm, &arguments[1])?);
    let folder = Path::new(old.as_str()).parent().unwrap_or(Path::new(""));
    let target = folder.join(new.as_str()).to_string_lossy().as_ref().into();
    transfer(vm, "RENAME", &arguments[0], &target, RENAME)
}

fn delete(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (name, path) = locate(vm, &arguments[0])?;
    let removed = files_to_change(vm).remove(&path);
    removed.map_err(|error| io_fault(format_args!("DELETE {name}"), &error))?;
    Ok(Value::Nil)
}

fn make_folders(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (_, path) = locate(vm, &arguments[0])?;
    let is_made = vm.host().files().create_folders(&path).is_ok();
    Ok(Value::Int(is_made.into()))
}

fn list(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let written = text(vm, &arguments[0])?;
    let (folder, pattern) = match written.rsplit_once(std::path::is_separator) {
        Some(("", pattern)) => ("/", pattern),
        Some(parts) => parts,
        None => (".", written.as_str()),
    };
    let path = vm.folder().join(folder);
    let entries = vm.host().files().list(&path);
    let entries = entries.map_err(|error| io_fault(format_args!("DIR$: {folder}"), &error))?;
    vm.spend(entries.len().saturating_mul(pattern.len()))?;
    let pattern = WildMatch::new(pattern);
    let files = entries
        .into_iter()
        .filter(|it| !it.is_folder && pattern.matches(&it.name));
    let names = files.map(|file| file.name.into()).collect();
    Ok(arrays::vector(Element::String, names))
}
