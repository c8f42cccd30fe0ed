//! What `check` must know about Viper BASIC and Viper IL.

use rethrow_core::conventions::{Conventions, Role, Shape};

use crate::exceptions::kinds;
use crate::il::{FORGED_TOKEN, UNBALANCED_POP};
use crate::lower::BUILTIN_AS_VARIABLE;

pub(crate) static CONVENTIONS: Conventions = Conventions {
    natives: NATIVES,
    objection_to_throw,
    rethrow_advice: "Viper cannot pass a trap on, so report `ERL()` first, or do without the handler",
    own_warnings: &[BUILTIN_AS_VARIABLE],
    ..Conventions::PLAIN
};

pub(crate) static IL_CONVENTIONS: Conventions = Conventions {
    natives: NATIVES,
    own_warnings: &[FORGED_TOKEN, UNBALANCED_POP],
    ..Conventions::PLAIN
};

const NATIVES: &[(&str, Role)] = &[
    ("error", Role::Throws),
    ("trap.err", Role::Throws),
    ("trap.kind", Role::Throws),
    ("end", Role::Exits),
    ("err", Role::Describes),
    ("print", Role::Prints),
    ("print_line", Role::Prints),
    ("input_line", Role::Varies),
    ("read_line", Role::Varies),
    ("line_input_ch_err", Role::Varies),
    ("rnd", Role::Varies),
    ("timer", Role::Varies),
    ("open", Role::Stores),
    ("close", Role::Stores),
    ("seek", Role::Stores),
    ("open_err", Role::Stores),
    ("close_err", Role::Stores),
    ("arr_i32_set", Role::Stores),
    ("store_integer", Role::Stores),
    ("store_float", Role::Stores),
    ("store_opaque", Role::Stores),
];

fn objection_to_throw(shape: &Shape) -> Option<String> {
    let &Shape::Integer(Some(number)) = shape else {
        return None;
    };
    let seen = kinds::error_number(kinds::of_error_number(number));
    (seen != number)
        .then(|| format!("only 1 to 10 name a kind of trap, so `ERR()` gives {seen}, not {number}"))
}
