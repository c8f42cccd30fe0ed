//! The machine: a register bytecode interpreter, shared by every dialect.
//!
//! `fast` is a loop that settles the common cases (`arithmetic`, `access`, `unshared`) and can do
//! nothing else. When it meets any other, `step` carries out that one instruction in full, by
//! topic: `operators`, `access`, `places`, `iteration`, `calls`. What fails goes to the unwinder in
//! `exception`. `entry` is what a host uses, and `services` lists what a dialect's library does.

mod access;
mod arithmetic;
mod callback;
mod calls;
mod copying;
mod entry;
mod fast;
mod frames;
mod iteration;
mod limits;
mod operators;
mod page;
mod places;
mod raw;
mod registers;
mod services;
mod sort;
mod step;
mod strings;
mod unshared;
mod worker;

use std::any::Any;
use std::path::PathBuf;

use crate::bytecode::Image;
use crate::exception::{Callers, Exception, Outcome, Traps};
use crate::host::Host;
use crate::semantics::FastPaths;
use crate::value::{KeyMatch, Value};

pub use entry::{HostBody, HostFunction};
pub(crate) use frames::CallFrame;
use limits::Meter;
pub use limits::{DEFAULT_DEPTH, Limits};
pub use page::Page;
pub(crate) use raw::Cursor;
pub use registers::Stack;

/// Runs the call that has just been entered, to its end.
pub type Execute = fn(&mut Vm, &mut Stack) -> Outcome<Value>;

pub struct Vm {
    pub limits: Limits,
    pub(crate) image: Image,
    pub(crate) host: Box<dyn Host>,
    pub(crate) frames: Vec<CallFrame>,
    /// The running instruction. The fast loop keeps its own, and writes it here before others look.
    pub(crate) cursor: Cursor,
    /// How many frames belong to runs that are waiting for this one.
    pub(crate) floor: usize,
    pub(crate) traps: Traps,
    /// For each frame that `is_known`, but the first, the calls outside it.
    pub(crate) known_callers: Vec<Callers>,
    /// One that was handled, kept so that the next throw allocates nothing.
    pub(crate) spare_exception: Option<Box<Exception>>,
    /// Counted only if the run is traced.
    pub(crate) exceptions_raised: u32,
    pub(crate) copies_on_write: bool,
    globals: Vec<Value>,
    fuel: i64,
    most_frames: usize,
    meter: Meter,
    key_match: KeyMatch,
    column: usize,
    folder: PathBuf,
    arguments: Vec<String>,
    host_functions: Vec<HostFunction>,
    states: Vec<Box<dyn Any>>,
    spare_stacks: Vec<Stack>,
    spare_arguments: Vec<Value>,
    spare_text: String,
}

impl Vm {
    pub fn new(image: Image, host: Box<dyn Host>) -> Self {
        let semantics = image.language.semantics;
        let mut vm = Self {
            limits: Limits::default(),
            image,
            host,
            frames: Vec::new(),
            cursor: Cursor::NOWHERE,
            floor: 0,
            traps: Traps::default(),
            known_callers: Vec::new(),
            spare_exception: None,
            exceptions_raised: 0,
            copies_on_write: semantics.copies_on_write(),
            globals: Vec::new(),
            fuel: 0,
            most_frames: DEFAULT_DEPTH,
            meter: Meter::default(),
            key_match: semantics.key_match(),
            column: 0,
            folder: PathBuf::new(),
            arguments: Vec::new(),
            host_functions: Vec::new(),
            states: Vec::new(),
            spare_stacks: Vec::new(),
            spare_arguments: Vec::new(),
            spare_text: String::new(),
        };
        vm.add_new_globals();
        vm
    }

    pub fn image(&self) -> &Image {
        &self.image
    }

    fn add_new_globals(&mut self) {
        let added = &self.image.globals[self.globals.len()..];
        self.globals
            .extend(added.iter().map(|global| global.initial.clone()));
    }
}

/// The [`Execute`] of a dialect with these fast paths.
pub fn execute<F: FastPaths>(vm: &mut Vm, stack: &mut Stack) -> Outcome<Value> {
    loop {
        let outcome = match fast::run::<F>(vm, stack) {
            Ok(Some(result)) => return Ok(result),
            Ok(None) => vm.step::<F>(stack),
            Err(raise) => Err(raise.into()),
        };
        if let Err(unwinding) = outcome {
            vm.unwind(stack, unwinding)?;
        }
    }
}
