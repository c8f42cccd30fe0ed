//! Runs scripts in Basil, BrightScript, Muse, Rhai and Viper.

#[cfg(feature = "cli")]
mod check;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod compare;
mod disk;
mod meter;
#[cfg(feature = "cli")]
mod shell;

/// The command line, for this package's own binary. It is no part of the stable interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use command::main;
pub use meter::Metered;
