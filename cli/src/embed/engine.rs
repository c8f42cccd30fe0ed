//! What an embedded script is given, and how far it may go.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;
use std::{error, fmt};

use rethrow_core::host::{Files, NoFiles};
use rethrow_core::language::{Language, Mode};
use rethrow_core::vm::Limits;

use super::program::Compiled;
use super::{Dialect, Error, Module, Script, Value};
use crate::disk::Disk;

type Function = dyn Fn(&[Value]) -> Result<Value, Box<dyn error::Error>>;

/// Compiles scripts of one dialect, and holds their functions, streams and limits.
///
/// A new engine gives a script standard output and the clock. It has no input, no files, no imports
/// and no environment variables, and calls may nest 10,000 deep. Each limit starts afresh with
/// each [`Script::run`], [`Engine::load`] and [`Module::call`].
#[derive(Clone)]
pub struct Engine {
    dialect: Dialect,
    pub(super) functions: BTreeMap<String, Rc<Function>>,
    pub(super) output: Rc<RefCell<dyn Write>>,
    pub(super) warnings: Rc<RefCell<dyn Write>>,
    pub(super) input: Rc<RefCell<dyn BufRead>>,
    pub(super) arguments: Vec<String>,
    pub(super) limits: Limits,
    /// The script's folder, if it may use files.
    folder: Option<PathBuf>,
}

impl Engine {
    /// An engine with the defaults above.
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            functions: BTreeMap::new(),
            output: Rc::new(RefCell::new(io::stdout())),
            warnings: Rc::new(RefCell::new(io::sink())),
            input: Rc::new(RefCell::new(io::empty())),
            arguments: Vec::new(),
            limits: Limits::default(),
            folder: None,
        }
    }

    /// Lets scripts call a closure by name. A script's own function of that name wins.
    ///
    /// The closure's error becomes an exception of the dialect's own form, with the error's text as
    /// its message.
    ///
    /// ```
    /// use rethrow::{Capture, Dialect, Engine};
    ///
    /// let output = Capture::new();
    /// let engine = Engine::new(Dialect::BRIGHTSCRIPT)
    ///     .output(output.clone())
    ///     .function("stock", |arguments| match arguments {
    ///         [item] if item.as_str() == Some("ink") => Ok(12.into()),
    ///         _ => Err("no such item".into()),
    ///     });
    /// let source = r#"
    ///     try
    ///         print stock("ink").ToStr()
    ///         print stock("gold").ToStr()
    ///     catch e
    ///         print e.message
    ///     end try
    /// "#;
    /// engine.compile("stock.brs", source)?.run()?;
    /// assert_eq!(output.take(), "12\nno such item\n");
    /// # Ok::<(), rethrow::Error>(())
    /// ```
    #[must_use]
    pub fn function(
        mut self,
        name: impl Into<String>,
        body: impl Fn(&[Value]) -> Result<Value, Box<dyn error::Error>> + 'static,
    ) -> Self {
        self.functions.insert(name.into(), Rc::new(body));
        self
    }

    /// Sends what scripts print here. It is flushed however a run ends.
    ///
    /// A [`Capture`](crate::Capture) keeps it for reading afterwards.
    #[must_use]
    pub fn output(mut self, output: impl Write + 'static) -> Self {
        self.output = Rc::new(RefCell::new(output));
        self
    }

    /// Sends warnings here: what the command line would put on standard error as a script runs.
    #[must_use]
    pub fn warnings(mut self, warnings: impl Write + 'static) -> Self {
        self.warnings = Rc::new(RefCell::new(warnings));
        self
    }

    /// Gives scripts lines to read. The time limit does not cut short a read that blocks.
    #[must_use]
    pub fn input(mut self, input: impl BufRead + 'static) -> Self {
        self.input = Rc::new(RefCell::new(input));
        self
    }

    /// Gives scripts what would follow `--` on the command line.
    #[must_use]
    pub fn arguments(mut self, arguments: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.arguments = arguments.into_iter().map(Into::into).collect();
        self
    }

    /// Lets scripts import, read and write every file that the process can.
    ///
    /// They run as if they were saved in `folder`. They are not confined to it.
    #[must_use]
    pub fn allow_files(mut self, folder: impl Into<PathBuf>) -> Self {
        self.folder = Some(folder.into());
        self
    }

    /// Limits how many calls may be open. In Muse, going deeper is an exception.
    #[must_use]
    pub fn max_depth(mut self, calls: usize) -> Self {
        self.limits.depth = calls;
        self
    }

    /// Limits a run's steps: its calls, the passes of its loops, and its work in the library.
    ///
    /// ```
    /// use rethrow::{Dialect, Engine, Error, Limit};
    ///
    /// let engine = Engine::new(Dialect::RHAI).max_steps(10_000);
    /// let script = engine.compile("spin.rhai", "loop { try { loop {} } catch {} }")?;
    /// assert!(matches!(script.run(), Err(Error::Limit(Limit::Steps, _))));
    /// # Ok::<(), rethrow::Error>(())
    /// ```
    #[must_use]
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.limits.steps = Some(steps);
        self
    }

    /// Limits how many bytes a run may add to what its thread holds.
    ///
    /// Only the global allocator can count them, so it must be a [`Metered`](crate::Metered). If it
    /// is not, a run fails with [`Error::NotMetered`] rather than go without the limit.
    ///
    /// ```
    /// use std::alloc::System;
    /// use rethrow::{Dialect, Engine, Error, Limit, Metered};
    ///
    /// #[global_allocator]
    /// static ALLOCATOR: Metered<System> = Metered(System);
    ///
    /// fn main() -> Result<(), Error> {
    ///     let engine = Engine::new(Dialect::RHAI).max_memory(1 << 20);
    ///     let script = engine.compile("hoard.rhai", "let all = []; loop { all.push([1]) }")?;
    ///     assert!(matches!(script.run(), Err(Error::Limit(Limit::Memory, _))));
    ///     Ok(())
    /// }
    /// ```
    #[must_use]
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.limits.memory = Some(bytes);
        self
    }

    /// Limits a run's time on the clock. A closure that the script calls is never cut short.
    #[must_use]
    pub fn timeout(mut self, time: Duration) -> Self {
        self.limits.time = Some(time);
        self
    }

    /// Compiles a whole program, to be run any number of times.
    ///
    /// `name` is what reports call it. `source` is a string, or a file's bytes in any encoding that
    /// the command line reads.
    pub fn compile(&self, name: &str, source: impl AsRef<[u8]>) -> Result<Script, Error> {
        Compiled::new(self, name, source.as_ref(), Mode::Script).map(Script)
    }

    /// Compiles a script and runs its top level, so that its functions can be called.
    ///
    /// An entry point, such as BrightScript's `main`, is not called. The arguments are as for
    /// [`compile`](Self::compile).
    pub fn load(&self, name: &str, source: impl AsRef<[u8]>) -> Result<Module, Error> {
        Module::start(Compiled::new(self, name, source.as_ref(), Mode::Library)?)
    }

    pub(super) fn language(&self) -> &'static Language {
        self.dialect.0.language()
    }

    pub(super) fn files(&self) -> &'static dyn Files {
        if self.folder.is_some() {
            &Disk
        } else {
            &NoFiles
        }
    }

    pub(super) fn folder(&self) -> PathBuf {
        self.folder.clone().unwrap_or_else(|| ".".into())
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Engine")
            .field("dialect", &self.dialect)
            .field("functions", &self.functions.keys())
            .finish_non_exhaustive()
    }
}
