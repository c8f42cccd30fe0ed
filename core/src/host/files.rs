//! A file system, which may be the real one, one in memory, or none.

use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

/// The most that is read of one file at once.
pub(crate) const LONGEST_READ: u64 = 1 << 30;

/// Unbuffered: what is written is at once visible to other readers.
pub trait OpenFile: Read + Write + Seek {}

impl<T: Read + Write + Seek> OpenFile for T {}

/// The fields mean what they do in `std::fs::OpenOptions`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct OpenMode {
    pub read: bool,
    pub write: bool,
    pub append: bool,
    pub create: bool,
    pub truncate: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DirEntry {
    pub name: String,
    pub is_folder: bool,
}

pub trait Files {
    fn open(&self, path: &Path, mode: OpenMode) -> io::Result<Box<dyn OpenFile>>;

    fn remove(&self, path: &Path) -> io::Result<()>;

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()>;

    fn create_folders(&self, path: &Path) -> io::Result<()>;

    /// Sorted by name.
    fn list(&self, folder: &Path) -> io::Result<Vec<DirEntry>>;

    /// The absolute path, with every link and `..` resolved. It fails if nothing is there.
    fn resolve(&self, path: &Path) -> io::Result<PathBuf>;

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let file = self.open(path, OpenMode::READ)?;
        // A device may never end.
        file.take(LONGEST_READ + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > LONGEST_READ {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        Ok(bytes)
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        self.open(path, OpenMode::REPLACE)?.write_all(bytes)
    }
}

impl OpenMode {
    const NONE: Self = Self {
        read: false,
        write: false,
        append: false,
        create: false,
        truncate: false,
    };
    pub const READ: Self = Self {
        read: true,
        ..Self::NONE
    };
    pub const REPLACE: Self = Self {
        write: true,
        create: true,
        truncate: true,
        ..Self::NONE
    };
    pub const APPEND: Self = Self {
        append: true,
        create: true,
        ..Self::NONE
    };
}

/// The file system of a sandbox.
pub struct NoFiles;

fn denied<T>() -> io::Result<T> {
    let reason = "files cannot be used in a sandbox";
    Err(io::Error::new(io::ErrorKind::PermissionDenied, reason))
}

impl Files for NoFiles {
    fn open(&self, _: &Path, _: OpenMode) -> io::Result<Box<dyn OpenFile>> {
        denied()
    }

    fn remove(&self, _: &Path) -> io::Result<()> {
        denied()
    }

    fn rename(&self, _: &Path, _: &Path) -> io::Result<()> {
        denied()
    }

    fn create_folders(&self, _: &Path) -> io::Result<()> {
        denied()
    }

    fn list(&self, _: &Path) -> io::Result<Vec<DirEntry>> {
        denied()
    }

    fn resolve(&self, _: &Path) -> io::Result<PathBuf> {
        denied()
    }
}
