//! What the machine offers to a dialect's library and rules.
//!
//! More is in `callback` (calling scripts), `limits` (`spend`, `reserve`, `sleep`), `strings`,
//! `copying`, `sort`, `page`, `worker`, `exception::backtrace` and `exception::traps`.

use std::any::Any;
use std::path::Path;
use std::rc::Rc;

use super::Vm;
use crate::bytecode::{GlobalSlot, Routine, Site, Unit};
use crate::compile;
use crate::exception::{Halt, Outcome};
use crate::host::Host;
use crate::language::{self, LoadError};
use crate::semantics::Semantics;
use crate::source::{SourceFile, Sources};
use crate::tree::{Method, Program};
use crate::value::{Closure, Table, Value};

impl Vm {
    pub fn host(&mut self) -> &mut dyn Host {
        &mut *self.host
    }

    pub fn semantics(&self) -> &'static dyn Semantics {
        self.image.language.semantics
    }

    /// An empty table whose keys match as those of the script's maps do.
    pub fn new_table(&self) -> Table {
        Table::new(self.key_match)
    }

    /// Writes to the script's output.
    pub fn write(&mut self, text: &str) -> Outcome<()> {
        self.column = match text.rfind('\n') {
            Some(line_end) => text[line_end + 1..].chars().count(),
            None => self.column + text.chars().count(),
        };
        self.write_bytes(text.as_bytes())
    }

    /// Writes to the script's output without counting columns.
    pub fn write_bytes(&mut self, bytes: &[u8]) -> Outcome<()> {
        if self.image.tracing {
            self.trace_output();
        }
        let written = self.host.write(bytes);
        written.map_err(|error| Halt::Output(Rc::new(error)).into())
    }

    /// How many characters have been written since the last line end.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The folder of the project or main script.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// What followed `--` on the command line.
    pub fn arguments(&self) -> &[String] {
        &self.arguments
    }

    /// [`Vm::arguments`], as strings of a script.
    pub fn argument_values(&self) -> Vec<Value> {
        self.arguments.iter().map(|it| it.as_str().into()).collect()
    }

    /// As `Reading::host_functions` had them, for text that is lowered while running.
    pub fn host_function_names(&self) -> Vec<String> {
        self.host_functions
            .iter()
            .map(|it| it.name.clone())
            .collect()
    }

    pub fn sources(&self) -> &Sources {
        &self.image.sources
    }

    pub fn sources_mut(&mut self) -> &mut Sources {
        &mut self.image.sources
    }

    /// Reads a script through the host, and adds it to the sources under `name`.
    pub fn load_source(&mut self, path: &Path, name: &str) -> Result<Rc<SourceFile>, LoadError> {
        language::load_source(self.host.files(), &mut self.image.sources, path, name)
    }

    /// Compiles a program, with globals of its own. It stays loaded for the rest of the run, so
    /// load each text once.
    pub fn load(&mut self, program: &Program) -> Rc<Unit> {
        let unit = compile::compile(program, &mut self.image);
        self.add_new_globals();
        unit
    }

    /// The routine that is running, or that called this library function.
    pub fn current_routine(&self) -> Option<&Rc<Routine>> {
        (!self.frames.is_empty()).then(|| self.running())
    }

    /// The place of the running instruction.
    pub fn current_site(&self) -> Option<&Site> {
        let position = self.positions(usize::MAX).next()?;
        Some(self.image.routine(position.routine).site(position.pc))
    }

    /// The program that the running routine belongs to.
    pub fn current_unit(&self) -> Option<&Rc<Unit>> {
        Some(self.unit_of(self.current_routine()?))
    }

    pub fn unit_of(&self, routine: &Routine) -> &Rc<Unit> {
        &self.image.units[routine.unit]
    }

    /// How many script calls are open.
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// The script function that a method, called by the running routine, could mean.
    pub fn method_function(&self, method: &Method) -> Option<Rc<Closure>> {
        Some(Rc::clone(self.current_unit()?.function(method.function?)))
    }

    pub fn global(&self, slot: GlobalSlot) -> &Value {
        &self.globals[slot.0 as usize]
    }

    pub fn global_mut(&mut self, slot: GlobalSlot) -> &mut Value {
        &mut self.globals[slot.0 as usize]
    }

    /// The one `T` of this run, made when it is first needed: open files, loaded modules.
    pub fn state<T: Any + Default>(&mut self) -> &mut T {
        let known = self.states.iter().position(|state| state.is::<T>());
        let index = known.unwrap_or_else(|| {
            self.states.push(Box::new(T::default()));
            self.states.len() - 1
        });
        let state = self.states[index].downcast_mut();
        state.expect("the state was found or made by its type")
    }

    /// The `T` of [`Vm::state`], if it has been made.
    pub fn existing_state<T: Any>(&self) -> Option<&T> {
        self.states.iter().find_map(|state| state.downcast_ref())
    }

    /// Moves a `T` out of [`Vm::state`] for as long as `work` needs both it and the machine. No
    /// script may be called meanwhile.
    pub fn with_state<T: Any + Default, R>(
        &mut self,
        work: impl FnOnce(&mut Self, &mut T) -> R,
    ) -> R {
        let mut state = std::mem::take(self.state::<T>());
        let result = work(self, &mut state);
        *self.state() = state;
        result
    }
}
