//! The two volumes. `pkg:/` is the channel's folder, which can only be read; `tmp:/` is in memory.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rethrow_core::exception::Outcome;
use rethrow_core::host::Files;
use rethrow_core::source::decode_data;
use rethrow_core::value::{Str, Value};
use rethrow_core::vm::Vm;

use super::arguments::text;
use super::{Builtin, Builtins};
use crate::semantics::Sequence;
use crate::semantics::faults::warn;

pub(super) const FUNCTIONS: Builtins = &[
    Builtin::new("ListDir", 1, 1, list_dir),
    Builtin::new("ReadAsciiFile", 1, 1, read_ascii_file),
    Builtin::new("WriteAsciiFile", 2, 2, write_ascii_file),
];

/// A volume, and the names that lead down from its root.
enum Location<'a> {
    Package(Vec<&'a str>),
    Temporary(Vec<&'a str>),
}

/// The files of `tmp:/`, by their paths in lower case. A folder exists while a file is in it.
#[derive(Default)]
struct Temporary(BTreeMap<Vec<String>, TemporaryFile>);

struct TemporaryFile {
    /// The path as it was first written.
    spelling: Vec<String>,
    content: Str,
}

impl<'a> Location<'a> {
    /// `None` for another volume, or a path that leads out of its own.
    fn of(path: &'a str) -> Option<Self> {
        let (volume, rest) = path.split_once(':')?;
        let mut names = Vec::new();
        for name in rest.split('/') {
            match name {
                "" | "." => {}
                ".." => _ = names.pop()?,
                _ => names.push(name),
            }
        }
        match volume.to_ascii_lowercase().as_str() {
            "pkg" => Some(Self::Package(names)),
            "tmp" => Some(Self::Temporary(names)),
            _ => None,
        }
    }
}

impl Temporary {
    fn key(names: &[&str]) -> Vec<String> {
        names.iter().map(|name| name.to_lowercase()).collect()
    }

    /// The files at or below a path.
    fn below(&self, key: Vec<String>) -> impl Iterator<Item = (&Vec<String>, &TemporaryFile)> {
        self.0
            .range(key.clone()..)
            .take_while(move |(path, _)| path.starts_with(&key))
    }

    fn list(&self, names: &[&str]) -> Vec<String> {
        let depth = names.len();
        let files = self
            .below(Self::key(names))
            .filter(|(path, _)| path.len() > depth);
        let mut entries: Vec<_> = files
            .map(|(path, file)| (&path[depth], &file.spelling[depth]))
            .collect();
        entries.dedup_by_key(|(key, _)| *key);
        entries
            .into_iter()
            .map(|(_, spelling)| spelling.clone())
            .collect()
    }

    /// Fails if the path is that of a folder, or leads through a file.
    fn write(&mut self, names: &[&str], content: Str) -> bool {
        let key = Self::key(names);
        let is_folder = key.is_empty() || self.below(key.clone()).any(|(path, _)| *path != key);
        let before = self.0.range(..key.clone()).next_back();
        if is_folder || before.is_some_and(|(path, _)| key.starts_with(path)) {
            return false;
        }
        let spelling = names.iter().map(|name| (*name).to_owned()).collect();
        let file = self.0.entry(key).or_insert(TemporaryFile {
            spelling,
            content: Str::default(),
        });
        file.content = content;
        true
    }
}

/// The real path of something in the channel's folder, unless a link leads out of it.
fn in_package(files: &dyn Files, folder: &Path, names: &[&str]) -> Option<PathBuf> {
    let root = files.resolve(&Path::new(".").join(folder)).ok()?;
    let path = files.resolve(&root.join(names.join("/"))).ok()?;
    path.starts_with(root).then_some(path)
}

fn read_ascii_file(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let path = text(&arguments[0])?;
    let content = match Location::of(&path) {
        Some(Location::Package(names)) => read_from_package(vm, &names)?,
        Some(Location::Temporary(names)) => {
            let file = vm.state::<Temporary>().0.get(&Temporary::key(&names));
            file.map(|file| file.content.clone())
        }
        None => None,
    };
    if content.is_none() {
        let message = format!("ReadAsciiFile: cannot read \"{path}\" as text");
        warn(vm, &message);
    }
    Ok(content.unwrap_or_default().into())
}

fn read_from_package(vm: &mut Vm, names: &[&str]) -> Outcome<Option<Str>> {
    let folder = vm.folder().to_owned();
    let Some(path) = in_package(vm.host().files(), &folder, names) else {
        return Ok(None);
    };
    let Ok(bytes) = vm.read_file(&path)? else {
        return Ok(None);
    };
    vm.reserve(bytes.len())?;
    Ok(decode_data(&bytes).ok().map(Str::from))
}

fn write_ascii_file(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (path, content) = (text(&arguments[0])?, text(&arguments[1])?);
    vm.reserve(path.len() * size_of::<String>())?;
    let written = match Location::of(&path) {
        Some(Location::Temporary(names)) => vm.state::<Temporary>().write(&names, content),
        Some(Location::Package(_)) | None => false,
    };
    if !written {
        warn(
            vm,
            &format!(
                "WriteAsciiFile: cannot write \"{path}\"; only a file in tmp:/ can be written"
            ),
        );
    }
    Ok(written.into())
}

fn list_dir(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let names = match Location::of(&text(&arguments[0])?) {
        Some(Location::Package(names)) => {
            let folder = vm.folder().to_owned();
            let files = vm.host().files();
            let entries =
                in_package(files, &folder, &names).and_then(|path| files.list(&path).ok());
            entries
                .into_iter()
                .flatten()
                .map(|entry| entry.name)
                .collect()
        }
        Some(Location::Temporary(names)) => vm.state::<Temporary>().list(&names),
        None => Vec::new(),
    };
    vm.spend(names.len())?;
    Ok(Sequence::list(names.into_iter().map(Value::from).collect()))
}
