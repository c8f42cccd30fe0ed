//! The built-in functions: their names, what they take and what they give.

use rethrow_core::native::Native;

use super::types::Ty;
use crate::library::{arrays, files, math, strings, system, traps};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Takes {
    /// Converted to this type.
    Value(Ty),
    /// An INTEGER or a DOUBLE, as it is.
    Number,
    /// A number or a BOOLEAN, as it is.
    Numeral,
    /// A number, with or without a `#` before it.
    Channel,
    Array,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Returns {
    Always(Ty),
    AsArgument,
}

pub(super) struct Builtin {
    pub name: &'static str,
    /// The lists of arguments that it accepts, shortest first.
    pub forms: &'static [&'static [Takes]],
    pub returns: Returns,
    pub native: &'static Native,
}

const INTEGER: Takes = Takes::Value(Ty::Integer);
const DOUBLE: Takes = Takes::Value(Ty::Double);
const STRING: Takes = Takes::Value(Ty::String);

#[rustfmt::skip]
pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new("LEN", &[&[STRING]], Ty::Integer, &strings::LEN),
    Builtin::new("ASC", &[&[STRING]], Ty::Integer, &strings::ASC),
    Builtin::new("CHR$", &[&[INTEGER]], Ty::String, &strings::CHR),
    Builtin::new("CHR", &[&[INTEGER]], Ty::String, &strings::CHR),
    Builtin::new("LEFT$", &[&[STRING, INTEGER]], Ty::String, &strings::LEFT),
    Builtin::new("RIGHT$", &[&[STRING, INTEGER]], Ty::String, &strings::RIGHT),
    Builtin::new("MID$", &[&[STRING, INTEGER], &[STRING, INTEGER, INTEGER]], Ty::String, &strings::MID),
    Builtin::new("INSTR", &[&[STRING, STRING], &[INTEGER, STRING, STRING]], Ty::Integer, &strings::INSTR),
    Builtin::new("LTRIM$", &[&[STRING]], Ty::String, &strings::LTRIM),
    Builtin::new("RTRIM$", &[&[STRING]], Ty::String, &strings::RTRIM),
    Builtin::new("TRIM$", &[&[STRING]], Ty::String, &strings::TRIM),
    Builtin::new("UCASE$", &[&[STRING]], Ty::String, &strings::UCASE),
    Builtin::new("LCASE$", &[&[STRING]], Ty::String, &strings::LCASE),
    Builtin::new("STR$", &[&[Takes::Numeral]], Ty::String, &strings::STR),
    Builtin::new("VAL", &[&[STRING]], Ty::Double, &strings::VAL),
    Builtin {
        name: "ABS",
        forms: &[&[Takes::Number]],
        returns: Returns::AsArgument,
        native: &math::ABS,
    },
    Builtin::new("SGN", &[&[Takes::Number]], Ty::Integer, &math::SGN),
    Builtin::new("INT", &[&[DOUBLE]], Ty::Double, &math::FLOOR),
    Builtin::new("FLOOR", &[&[DOUBLE]], Ty::Double, &math::FLOOR),
    Builtin::new("CEIL", &[&[DOUBLE]], Ty::Double, &math::CEIL),
    Builtin::new("FIX", &[&[DOUBLE]], Ty::Double, &math::FIX),
    Builtin::new("ROUND", &[&[DOUBLE], &[DOUBLE, INTEGER]], Ty::Double, &math::ROUND),
    Builtin::new("CINT", &[&[Takes::Number]], Ty::Integer, &math::CINT),
    Builtin::new("CLNG", &[&[Takes::Number]], Ty::Integer, &math::CLNG),
    Builtin::new("CSNG", &[&[DOUBLE]], Ty::Double, &math::CSNG),
    Builtin::new("CDBL", &[&[DOUBLE]], Ty::Double, &math::CDBL),
    Builtin::new("SQR", &[&[DOUBLE]], Ty::Double, &math::SQR),
    Builtin::new("SIN", &[&[DOUBLE]], Ty::Double, &math::SIN),
    Builtin::new("COS", &[&[DOUBLE]], Ty::Double, &math::COS),
    Builtin::new("TAN", &[&[DOUBLE]], Ty::Double, &math::TAN),
    Builtin::new("ATN", &[&[DOUBLE]], Ty::Double, &math::ATN),
    Builtin::new("EXP", &[&[DOUBLE]], Ty::Double, &math::EXP),
    Builtin::new("LOG", &[&[DOUBLE]], Ty::Double, &math::LOG),
    Builtin::new("POW", &[&[DOUBLE, DOUBLE]], Ty::Double, &math::POW),
    Builtin::new("RND", &[&[]], Ty::Double, &math::RND),
    Builtin::new("TIMER", &[&[]], Ty::Integer, &system::TIMER),
    Builtin::new("ARGC", &[&[]], Ty::Integer, &system::ARGC),
    Builtin::new("ARG$", &[&[INTEGER]], Ty::String, &system::ARG),
    Builtin::new("COMMAND$", &[&[]], Ty::String, &system::COMMAND),
    Builtin::new("LBOUND", &[&[Takes::Array]], Ty::Integer, &arrays::LBOUND),
    Builtin::new("UBOUND", &[&[Takes::Array]], Ty::Integer, &arrays::UBOUND),
    Builtin::new("EOF", &[&[Takes::Channel]], Ty::Integer, &files::EOF),
    Builtin::new("LOF", &[&[Takes::Channel]], Ty::Integer, &files::LOF),
    Builtin::new("LOC", &[&[Takes::Channel]], Ty::Integer, &files::LOC),
    Builtin::new("ERR", &[&[]], Ty::Integer, &traps::ERR),
    Builtin::new("ERL", &[&[]], Ty::Integer, &traps::ERL),
    Builtin::new("ERR$", &[&[]], Ty::String, &traps::ERR_NAME),
];

/// Viper's functions for the keyboard.
pub(super) const UNSUPPORTED: [&str; 2] = ["INKEY$", "GETKEY$"];

impl Builtin {
    const fn new(
        name: &'static str,
        forms: &'static [&'static [Takes]],
        ty: Ty,
        native: &'static Native,
    ) -> Self {
        let returns = Returns::Always(ty);
        Self {
            name,
            forms,
            returns,
            native,
        }
    }

    /// Viper lacks these two, so its scripts may use the names for their own ends.
    pub fn yields_to_script(&self) -> bool {
        matches!(self.name, "ERL" | "ERR$")
    }
}

pub(super) fn find(name: &str) -> Option<&'static Builtin> {
    BUILTINS.iter().find(|builtin| builtin.name == name)
}
