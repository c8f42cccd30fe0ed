//! The binary and the library as a user meets them. One program, since each costs a link.

mod check;
mod compare;
mod embedding;
mod encodings;
mod folder;
mod limits;
mod long_sources;
mod ports;
mod reports;
#[cfg(unix)]
mod streams;
mod survival;
#[cfg(unix)]
mod terminal;
mod translate;
mod usage;
