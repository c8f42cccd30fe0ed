//! All the code that one machine has, and the tables that its instructions index.

use std::rc::Rc;

use foldhash::HashMap;

use super::{Const, GlobalSlot, Hint, Routine, RoutineId, Unit};
use crate::exception::Rules;
use crate::language::Language;
use crate::native::Native;
use crate::source::Sources;
use crate::tree::Method;
use crate::value::{Str, Value};

/// Running changes nothing here but hints, so a clone of an image runs the program afresh.
#[derive(Clone)]
pub struct Image {
    pub language: &'static Language,
    pub sources: Sources,
    /// The language's own, unless others are put here before anything is compiled.
    pub rules: &'static Rules,
    /// Whether the host is told each step of an exception. Set it before anything is compiled.
    pub tracing: bool,
    pub(crate) units: Vec<Rc<Unit>>,
    /// None is ever removed: the machine points into their code.
    pub(crate) routines: Vec<Rc<Routine>>,
    pub(crate) constants: Vec<Value>,
    pub(crate) natives: Vec<NativeSite>,
    pub(crate) methods: Vec<Rc<MethodSite>>,
    pub(crate) globals: Vec<Global>,
    pub(crate) session_globals: HashMap<Str, GlobalSlot>,
    /// Equal strings are one constant, so that keys are mostly compared by address.
    strings: HashMap<Str, Const>,
}

#[derive(Clone)]
pub(crate) struct Global {
    pub name: Str,
    pub initial: Value,
}

#[derive(Clone, Copy)]
pub(crate) struct NativeSite {
    pub native: &'static Native,
    pub arguments: usize,
}

pub(crate) struct MethodSite {
    pub method: Method,
    pub key: Value,
    pub hint: Hint,
    pub routine: Option<RoutineId>,
    /// Not counting the receiver.
    pub arguments: usize,
}

impl Image {
    pub fn new(language: &'static Language, sources: Sources) -> Self {
        Self {
            language,
            sources,
            rules: language.rules,
            tracing: false,
            units: Vec::new(),
            routines: Vec::new(),
            constants: Vec::new(),
            natives: Vec::new(),
            methods: Vec::new(),
            globals: Vec::new(),
            session_globals: HashMap::default(),
            strings: HashMap::default(),
        }
    }

    #[inline(always)]
    pub(crate) fn routine(&self, id: RoutineId) -> &Rc<Routine> {
        &self.routines[id.0 as usize]
    }

    #[inline(always)]
    pub(crate) fn constant(&self, id: Const) -> &Value {
        &self.constants[id.0 as usize]
    }

    pub(crate) fn add_constant(&mut self, value: &Value) -> Const {
        let next = Const(self.constants.len() as u32);
        let id = match value {
            Value::Str(text) => *self.strings.entry(text.clone()).or_insert(next),
            _ => next,
        };
        if id == next {
            self.constants.push(value.clone());
        }
        id
    }

    /// The one copy of this value that instructions use.
    pub(crate) fn interned(&mut self, value: &Value) -> Value {
        let id = self.add_constant(value);
        self.constant(id).clone()
    }
}
