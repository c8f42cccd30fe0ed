//! Turns the shared tree into bytecode.

use std::rc::Rc;

use crate::bytecode::{Image, Unit};
use crate::tree::Program;

/// Adds a program to an image.
pub fn compile(_program: &Program, _image: &mut Image) -> Rc<Unit> {
    unimplemented!("the compiler is the next change")
}
