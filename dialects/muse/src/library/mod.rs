//! Muse's library, and the objects that it works on.

mod atlas;
pub(crate) mod builtins;
pub(crate) mod collections;
pub(crate) mod enums;
pub(crate) mod faults;
mod methods;
pub(crate) mod modules;
mod regex_literal;
pub(crate) mod regexes;
mod search;
mod strings;
pub(crate) mod structs;

pub(crate) use atlas::{Atlas, Home, ModuleId, ModulePlan, Place, PlannedMember, ROOT};
pub(crate) use methods::{call, call_method, get_item, invoke, method, method_names, set_item};
