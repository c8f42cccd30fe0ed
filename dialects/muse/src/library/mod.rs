//! Muse's library, and the objects that it works on.

pub(crate) mod arguments;
pub(crate) mod builtins;
mod catalog;
pub(crate) mod collections;
pub(crate) mod enums;
pub(crate) mod intrinsics;
mod methods;
pub(crate) mod modules;
pub(crate) mod regexes;
mod strings;
pub(crate) mod structs;

pub(crate) use catalog::{Catalog, Home, ModuleId, ModulePlan, Place, PlannedMember, ROOT};
pub(crate) use methods::{method, method_names};
