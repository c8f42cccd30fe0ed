//! The library's face. It is stable, so no type of an inner crate shows through it.

mod bridge;
mod capture;
mod dialect;
mod engine;
mod error;
mod host;
mod program;
mod value;

pub use capture::Capture;
pub use dialect::Dialect;
pub use engine::Engine;
pub use error::{Error, Frame, Limit, Location, Problem, Rejection, Report};
pub use program::{Module, Script};
pub use value::Value;
