//! What `check` must know about BrightScript.

use rethrow_core::conventions::{Conventions, Role, Shape};

use crate::library;
use crate::lower::UNKNOWN_LIBRARY;
use crate::parse::channel::MANIFEST;

pub(crate) static CONVENTIONS: Conventions = Conventions {
    natives: &[
        ("end", Role::Exits),
        ("undefined_function", Role::CallsUnknown),
    ],
    objection_to_throw,
    rethrow_advice: "throw the caught object itself, which keeps its number and its backtrace",
    descriptive_fields: &["message", "number"],
    library_names: || library::function_names().collect(),
    is_left_out: library::is_left_out,
    project_marker: Some(MANIFEST),
    own_warnings: &[UNKNOWN_LIBRARY],
    ..Conventions::PLAIN
};

fn objection_to_throw(shape: &Shape) -> Option<String> {
    let reason = match shape {
        Shape::Unknown | Shape::Text => return None,
        Shape::Map(entries) => entries.iter().find_map(objection_to_entry)?,
        _ => "it is neither a string nor an associative array",
    };
    Some(format!("{reason}, so error &h26 is thrown instead"))
}

fn objection_to_entry((key, shape): &(&str, Shape)) -> Option<&'static str> {
    match (key.to_ascii_lowercase().as_str(), shape) {
        (_, Shape::Unknown)
        | ("number", Shape::Nil | Shape::Integer(_))
        | ("message", Shape::Nil | Shape::Text)
        | ("backtrace", Shape::List) => None,
        ("number", _) => Some("its `number` is not an integer"),
        ("message", _) => Some("its `message` is not a string"),
        ("backtrace", _) => Some("its `backtrace` is not an array"),
        _ => None,
    }
}
