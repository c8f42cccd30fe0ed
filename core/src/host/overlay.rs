//! A file system that reads another, and keeps every change in memory.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use super::{DirEntry, Files, OpenFile, OpenMode};

/// A write far past the end of a file would otherwise be one huge allocation.
const LARGEST_FILE: u64 = 1 << 30;

type Content = Rc<RefCell<Vec<u8>>>;

/// Lets a script be run twice, or for a trial, without touching anything.
pub struct Overlay {
    base: Box<dyn Files>,
    changes: RefCell<BTreeMap<PathBuf, Change>>,
}

#[derive(Clone)]
enum Change {
    File(Content),
    Folder,
    Removed,
}

impl Overlay {
    pub fn new(base: impl Files + 'static) -> Self {
        Self {
            base: Box::new(base),
            changes: RefCell::default(),
        }
    }

    /// The absolute path of every file that was written or removed, in order.
    pub fn changed_files(&self) -> Vec<PathBuf> {
        let changes = self.changes.borrow();
        let files = changes
            .iter()
            .filter(|(_, it)| !matches!(it, Change::Folder));
        files.map(|(path, _)| path.clone()).collect()
    }

    /// The one spelling of a path, whether or not anything is there.
    fn key(&self, path: &Path) -> PathBuf {
        let mut key = self.base.resolve(Path::new(".")).unwrap_or_default();
        for component in path.components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir => _ = key.pop(),
                name => key.push(name),
            }
            key = self.base.resolve(&key).unwrap_or(key);
        }
        key
    }

    fn change(&self, key: &Path) -> Option<Change> {
        self.changes.borrow().get(key).cloned()
    }

    fn record(&self, key: PathBuf, change: Change) {
        self.changes.borrow_mut().insert(key, change);
    }

    fn is_folder(&self, key: &Path) -> bool {
        match self.change(key) {
            Some(change) => matches!(change, Change::Folder),
            None => key.parent().is_none() || self.base.list(key).is_ok(),
        }
    }

    fn content(&self, key: &Path) -> io::Result<Content> {
        match self.change(key) {
            Some(Change::File(content)) => Ok(content),
            Some(Change::Folder) => Err(ErrorKind::IsADirectory.into()),
            Some(Change::Removed) => Err(self.not_found()),
            None => Ok(Rc::new(RefCell::new(self.base.read(key)?))),
        }
    }

    fn check_creatable(&self, key: &Path) -> io::Result<()> {
        if self.is_folder(key) {
            return Err(ErrorKind::IsADirectory.into());
        }
        match key.parent() {
            Some(folder) if self.is_folder(folder) => Ok(()),
            _ => Err(self.not_found()),
        }
    }

    /// In the base's own words if it has any, since scripts print them. No file has an empty name.
    fn not_found(&self) -> io::Error {
        let refusal = self.base.resolve(Path::new("")).err();
        let refusal = refusal.filter(|error| error.kind() == ErrorKind::NotFound);
        refusal.unwrap_or(ErrorKind::NotFound.into())
    }
}

impl Files for Overlay {
    fn open(&self, path: &Path, mode: OpenMode) -> io::Result<Box<dyn OpenFile>> {
        let key = self.key(path);
        let writes = mode.write || mode.append;
        if !writes && self.change(&key).is_none() {
            return self.base.open(path, mode);
        }
        let content = match self.content(&key) {
            Err(_) if mode.create && self.resolve(&key).is_err() => {
                self.check_creatable(&key)?;
                Content::default()
            }
            found => found?,
        };
        if mode.truncate {
            content.borrow_mut().clear();
        }
        self.record(key, Change::File(Rc::clone(&content)));
        Ok(Box::new(MemoryFile {
            content,
            position: 0,
            mode,
        }))
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        let key = self.key(path);
        self.content(&key)?;
        self.record(key, Change::Removed);
        Ok(())
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        let (from, to) = (self.key(from), self.key(to));
        let content = self.content(&from)?;
        self.check_creatable(&to)?;
        self.record(from, Change::Removed);
        self.record(to, Change::File(content));
        Ok(())
    }

    fn create_folders(&self, path: &Path) -> io::Result<()> {
        let key = self.key(path);
        let missing: Vec<&Path> = key
            .ancestors()
            .take_while(|it| !self.is_folder(it))
            .collect();
        if missing.iter().any(|folder| self.resolve(folder).is_ok()) {
            return Err(ErrorKind::AlreadyExists.into());
        }
        for folder in missing {
            self.record(folder.into(), Change::Folder);
        }
        Ok(())
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<DirEntry>> {
        let key = self.key(folder);
        let mut entries = match self.change(&key) {
            Some(Change::Folder) => Vec::new(),
            Some(Change::File(_)) => return Err(ErrorKind::NotADirectory.into()),
            Some(Change::Removed) => return Err(self.not_found()),
            None => self.base.list(&key)?,
        };
        let changes = self.changes.borrow();
        entries.retain(|entry| !changes.contains_key(&key.join(&entry.name)));
        for (path, change) in changes.iter() {
            if path.parent() == Some(&key) && !matches!(change, Change::Removed) {
                let name = path.file_name().unwrap_or_default();
                entries.push(DirEntry {
                    name: name.to_string_lossy().into(),
                    is_folder: matches!(change, Change::Folder),
                });
            }
        }
        entries.sort();
        Ok(entries)
    }

    fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        let key = self.key(path);
        match self.change(&key) {
            Some(Change::Removed) => Err(self.not_found()),
            Some(_) => Ok(key),
            None => self.base.resolve(&key),
        }
    }
}

struct MemoryFile {
    content: Content,
    position: u64,
    mode: OpenMode,
}

impl MemoryFile {
    fn at_position<T>(&mut self, work: impl FnOnce(&mut Cursor<&mut Vec<u8>>) -> T) -> T {
        let mut content = self.content.borrow_mut();
        let mut cursor = Cursor::new(&mut *content);
        cursor.set_position(self.position);
        let result = work(&mut cursor);
        self.position = cursor.position();
        result
    }
}

impl Read for MemoryFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.mode.read {
            return Err(ErrorKind::PermissionDenied.into());
        }
        self.at_position(|cursor| cursor.read(buffer))
    }
}

impl Write for MemoryFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.mode.append {
            self.seek(SeekFrom::End(0))?;
        } else if !self.mode.write {
            return Err(ErrorKind::PermissionDenied.into());
        }
        if self.position.saturating_add(bytes.len() as u64) > LARGEST_FILE {
            return Err(ErrorKind::FileTooLarge.into());
        }
        self.at_position(|cursor| cursor.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for MemoryFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.at_position(|cursor| cursor.seek(to))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::NoFiles;

    fn path(text: &str) -> &Path {
        Path::new(text)
    }

    fn names(files: &Overlay, folder: &str) -> Vec<String> {
        let entries = files.list(path(folder)).unwrap();
        entries.into_iter().map(|entry| entry.name).collect()
    }

    #[test]
    fn changes_hide_the_base_and_are_read_back() {
        let base = Overlay::new(NoFiles);
        base.create_folders(path("/data")).unwrap();
        base.write(path("/data/old"), b"one").unwrap();
        base.write(path("/data/log"), b"one").unwrap();

        let files = Overlay::new(base);
        let mut log = files.open(path("/data/./log"), OpenMode::APPEND).unwrap();
        log.write_all(b" two").unwrap();
        files.rename(path("/data/old"), path("/data/new")).unwrap();

        assert_eq!(files.read(path("/data/log")).unwrap(), b"one two");
        assert_eq!(names(&files, "/data"), ["log", "new"]);
        assert_eq!(files.base.read(path("/data/log")).unwrap(), b"one");
        let changed = ["/data/log", "/data/new", "/data/old"].map(path);
        assert_eq!(files.changed_files(), changed);
    }

    #[test]
    fn a_file_needs_its_folder() {
        let error = Overlay::new(NoFiles).write(path("/missing/file"), b"");
        assert_eq!(error.unwrap_err().kind(), ErrorKind::NotFound);
    }
}
