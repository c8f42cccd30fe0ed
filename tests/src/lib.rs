//! What the test programs share: the built binary, their settings, and ways to run a script.

pub mod machine;
pub mod process;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use walkdir::WalkDir;

/// The root of the repository.
pub fn root() -> &'static Path {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR"));
    tests
        .parent()
        .expect("this package is inside the workspace")
}

/// The `rethrow` that `RETHROW_BIN` names, or else the one built beside this test program.
///
/// `cargo test --workspace` builds it afresh, for the sake of that package's own tests.
pub fn binary() -> io::Result<PathBuf> {
    let path = match env::var_os("RETHROW_BIN") {
        Some(path) => root().join(path),
        None => {
            let name = format!("../rethrow{}", env::consts::EXE_SUFFIX);
            env::current_exe()?.with_file_name(name)
        }
    };
    path.canonicalize().map_err(|error| {
        let advice = "run `cargo build` first, or `cargo test --workspace`";
        io::Error::other(format!("{}: {error}: {advice}", path.display()))
    })
}

/// Every file under a folder, in order. There are none if it is missing.
pub fn files_under(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter()
        .flatten();
    entries
        .map(|entry| entry.into_path())
        .filter(|path| path.is_file())
}

/// Copies all that is under one folder into another.
pub fn copy_folder(from: &Path, to: &Path) -> io::Result<()> {
    for file in files_under(from) {
        let copy = to.join(file.strip_prefix(from).map_err(io::Error::other)?);
        fs::create_dir_all(copy.parent().unwrap_or(to))?;
        fs::copy(file, copy)?;
    }
    Ok(())
}

/// The number in an environment variable.
pub fn setting(name: &str, default: u64) -> u64 {
    let value = env::var(name).map_or(Ok(default), |text| text.parse());
    value.unwrap_or_else(|_| panic!("{name} must be a number"))
}
