//! Turns the shared tree into bytecode, one function at a time and in one pass over each.
//!
//! `survey` first learns what a function uses, `frame` gives out its registers, and `assembler`
//! collects its code. The other files each compile one family of nodes.

mod access;
mod assembler;
mod assign;
mod calls;
mod conditions;
mod expr;
mod flow;
mod frame;
mod function;
mod handlers;
mod loops;
mod operators;
mod patterns;
mod places;
mod survey;
mod variables;

use std::rc::Rc;

use crate::bytecode::{Const, Global, GlobalSlot, Image, RoutineId, Unit};
use crate::tree::{FunctionId, Program, Reach, Variable};
use crate::value::{Closure, Value};

use survey::GlobalUse;

/// What the functions of a program share while they are compiled.
struct Linkage<'a> {
    program: &'a Program,
    first_routine: u32,
    /// Each function as a value. These are filled in last.
    function_values: Vec<Const>,
    slots: Vec<GlobalSlot>,
    global_uses: Vec<GlobalUse>,
}

/// Adds a program to an image.
pub fn compile(program: &Program, image: &mut Image) -> Rc<Unit> {
    let linkage = Linkage {
        program,
        first_routine: image.routines.len() as u32,
        function_values: program
            .functions
            .iter()
            .map(|_| image.add_constant(&Value::Nil))
            .collect(),
        slots: program
            .globals
            .iter()
            .map(|global| slot_for(global, image))
            .collect(),
        global_uses: survey::global_uses(program),
    };
    let mut functions = Vec::new();
    for (id, constant) in (0..).zip(&linkage.function_values) {
        let routine = Rc::new(function::compile(&linkage, FunctionId(id), image));
        image.routines.push(Rc::clone(&routine));
        let captures = Box::default();
        let closure = Rc::new(Closure { routine, captures });
        image.constants[constant.0 as usize] = Value::Function(Rc::clone(&closure));
        functions.push(closure);
    }
    let unit = Rc::new(Unit {
        functions,
        globals: linkage.slots,
        main: program.main,
        exports: program.exports.clone(),
        attachment: program.attachment.clone(),
    });
    image.units.push(Rc::clone(&unit));
    unit
}

fn slot_for(global: &Variable, image: &mut Image) -> GlobalSlot {
    let fresh = GlobalSlot(image.globals.len() as u32);
    let slot = match global.reach {
        Reach::Session => *image
            .session_globals
            .entry(global.name.clone())
            .or_insert(fresh),
        Reach::Private | Reach::Library => fresh,
    };
    if slot == fresh {
        image.globals.push(Global {
            name: global.name.clone(),
            initial: global.initial.clone().unwrap_or(Value::Unset),
        });
    }
    slot
}

impl Linkage<'_> {
    fn routine(&self, function: FunctionId) -> RoutineId {
        RoutineId(self.first_routine + function.0)
    }
}
