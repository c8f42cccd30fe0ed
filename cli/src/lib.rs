//! Runs scripts in Basil, BrightScript, Muse, Rhai and Viper inside a Rust program.
//!
//! An [`Engine`] holds what scripts are given. It compiles a [`Script`] to run many times, or loads
//! a [`Module`] whose functions are called one at a time.
//!
//! ```
//! use rethrow::{Dialect, Engine, Error, Value};
//!
//! let engine = Engine::new(Dialect::RHAI)
//!     .max_steps(1_000_000)
//!     .function("price", |arguments| match arguments {
//!         [item] if item.as_str() == Some("tea") => Ok(3.into()),
//!         _ => Err("not for sale".into()),
//!     });
//! let mut shop = engine.load("shop.rhai", "fn cost(item, count) { price(item) * count }")?;
//!
//! assert_eq!(shop.call("cost", &["tea".into(), 4.into()])?, Value::Int(12));
//!
//! let error = shop.call("cost", &["gold".into(), 1.into()]).unwrap_err();
//! assert_eq!(error.to_string(), "uncaught exception: not for sale at shop.rhai:1:24");
//! # Ok::<(), Error>(())
//! ```
//!
//! A script reaches no files unless [`Engine::allow_files`] says so. A limit on memory needs
//! [`Metered`] as the global allocator. Engines, scripts and modules stay on the thread that made
//! them; a [`Value`] or an [`Error`] can be sent anywhere.
//!
//! # Features
//!
//! `basil`, `brightscript`, `muse`, `rhai` and `viper` each add a dialect, and `cli` adds the
//! `rethrow` command with its dependencies. All are on by default.
#![warn(missing_docs, missing_debug_implementations)]

#[cfg(feature = "cli")]
mod check;
mod clock;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod compare;
mod disk;
mod embed;
mod meter;
#[cfg(feature = "cli")]
mod shell;
#[cfg(feature = "cli")]
mod trial;

pub use embed::{
    Capture, Dialect, Engine, Error, Frame, Limit, Location, Module, Problem, Rejection, Report,
    Script, Value,
};
pub use meter::Metered;
/// For this package's own binary. These are no part of the stable interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use {command::main, shell::status::out_of_memory};

// Runs the examples of the manual's page.
#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct Manual;
