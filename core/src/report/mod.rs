//! What is said about a script that was rejected, or whose run failed.

mod fold;
mod rejection;
mod uncaught;

pub use rejection::render_rejection;
pub use uncaught::{Call, Uncaught};
