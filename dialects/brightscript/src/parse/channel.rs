//! A channel's folder: its scripts, and its manifest.

use foldhash::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use rethrow_core::host::Files;
use rethrow_core::source::decode_data;

use crate::lexer::Constants;

pub(crate) const MANIFEST: &str = "manifest";

/// Every `.brs` file under `source/`, in the order of their paths.
pub(crate) fn scripts(files: &dyn Files, channel: &Path) -> io::Result<Vec<PathBuf>> {
    let top = files.list(channel)?.into_iter();
    let mut pending: Vec<PathBuf> = top
        .filter(|entry| entry.is_folder && entry.name.eq_ignore_ascii_case("source"))
        .map(|entry| channel.join(entry.name))
        .collect();
    let mut visited = HashSet::default();
    let mut scripts = Vec::new();
    while let Some(folder) = pending.pop() {
        // A link may lead back to a folder that was already listed.
        if !visited.insert(files.resolve(&folder)?) {
            continue;
        }
        // Hidden files are an editor's or an archiver's, such as `._main.brs`.
        let entries = files.list(&folder)?.into_iter();
        for entry in entries.filter(|entry| !entry.name.starts_with('.')) {
            let path = folder.join(entry.name);
            if entry.is_folder {
                pending.push(path);
            } else if is_script(&path) {
                scripts.push(path);
            }
        }
    }
    scripts.sort();
    Ok(scripts)
}

fn is_script(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("brs"))
}

/// The constants of the manifest's line `bs_const=a=true;b=false`, if there is one.
pub(crate) fn constants(files: &dyn Files, channel: &Path) -> Constants {
    let bytes = files.read(&channel.join(MANIFEST)).unwrap_or_default();
    let manifest = decode_data(&bytes).unwrap_or_default();
    let settings = manifest.lines().filter_map(|line| line.split_once('='));
    settings
        .filter(|(key, _)| key.trim() == "bs_const")
        .flat_map(|(_, definitions)| definitions.split(';'))
        .filter_map(|definition| {
            let definition = definition.to_ascii_lowercase();
            let (name, value) = definition.split_once('=')?;
            Some((name.trim().to_owned(), value.trim().parse().ok()?))
        })
        .collect()
}
