//! The global functions, and the methods of each interface.
//!
//! A method is chosen by its name when the script is lowered, so one that several classes have is
//! one function, which looks at its receiver. The number of arguments is checked then too.

mod arguments;
mod arrays;
mod boxes;
mod bsl_core;
mod bytes;
mod clock;
mod components;
pub(crate) mod console;
mod containers;
mod files;
mod format;
pub(crate) mod intrinsics;
mod json;
mod lists;
mod maps;
mod math;
mod numerals;
mod regexes;
mod sort;
mod string_methods;
mod strings;
mod system;

use std::sync::LazyLock;

use foldhash::HashMap;
use rethrow_core::native::{Direct, Native};
use rethrow_core::value::Value;

use crate::semantics::Class;

pub(crate) use system::{GET_GLOBAL_AA, GlobalAa};

/// A global function or a method.
pub(crate) struct Builtin {
    /// As Roku spells it.
    pub(crate) name: &'static str,
    /// How many arguments it takes, not counting a receiver.
    pub(crate) fewest: usize,
    pub(crate) most: usize,
    pub(crate) native: Native,
}

type Builtins = &'static [Builtin];
type Index = LazyLock<HashMap<String, &'static Builtin>>;

static FUNCTIONS: [Builtins; 8] = [
    bsl_core::FUNCTIONS,
    components::FUNCTIONS,
    files::FUNCTIONS,
    json::FUNCTIONS,
    math::FUNCTIONS,
    console::FUNCTIONS,
    strings::FUNCTIONS,
    system::FUNCTIONS,
];

static INTERFACES: [(&str, Builtins); 24] = [
    ("ifArray", arrays::IF_ARRAY),
    ("ifArrayGet", arrays::IF_ARRAY_GET),
    ("ifArrayJoin", arrays::IF_ARRAY_JOIN),
    ("ifArraySet", arrays::IF_ARRAY_SET),
    ("ifArraySizeInfo", arrays::IF_ARRAY_SIZE_INFO),
    ("ifArraySlice", arrays::IF_ARRAY_SLICE),
    ("ifArraySort", sort::IF_ARRAY_SORT),
    ("ifAssociativeArray", maps::IF_ASSOCIATIVE_ARRAY),
    ("ifBoolean", boxes::IF_BOOLEAN),
    ("ifByteArray", bytes::IF_BYTE_ARRAY),
    ("ifDateTime", clock::IF_DATE_TIME),
    ("ifDouble", boxes::IF_DOUBLE),
    ("ifEnum", containers::IF_ENUM),
    ("ifFloat", boxes::IF_FLOAT),
    ("ifFunction", boxes::IF_FUNCTION),
    ("ifInt", boxes::IF_INT),
    ("ifList", lists::IF_LIST),
    ("ifListToArray", lists::IF_LIST_TO_ARRAY),
    ("ifLongInt", boxes::IF_LONG_INT),
    ("ifRegex", regexes::IF_REGEX),
    ("ifString", boxes::IF_STRING),
    ("ifStringOps", string_methods::IF_STRING_OPS),
    ("ifTimespan", clock::IF_TIMESPAN),
    ("ifToStr", boxes::IF_TO_STR),
];

/// Global functions that need a device.
const LEFT_OUT: &str = "CopyFile CreateDirectory DeleteDirectory DeleteFile Eval FormatDrive \
    GetLastRunCompileError GetLastRunRuntimeError MatchFiles MoveFile ObjFun RebootSystem Run Wait";

impl Builtin {
    const fn new(name: &'static str, fewest: usize, most: usize, body: Direct) -> Self {
        Self {
            name,
            fewest,
            most,
            native: Native::new(name, body),
        }
    }

    /// For a method that has the name of a global function, since natives' names must differ.
    const fn known_as(mut self, name: &'static str) -> Self {
        self.native.name = name;
        self
    }

    pub(crate) fn accepts(&self, arguments: usize) -> bool {
        (self.fewest..=self.most).contains(&arguments)
    }
}

/// The global function of a name in lower case.
pub(crate) fn function(name: &str) -> Option<&'static Builtin> {
    static INDEX: Index = LazyLock::new(|| index(FUNCTIONS));
    INDEX.get(name).copied()
}

/// The method of a name in lower case.
pub(crate) fn method(name: &str) -> Option<&'static Builtin> {
    static INDEX: Index = LazyLock::new(|| index(INTERFACES.map(|(_, methods)| methods)));
    INDEX.get(name).copied()
}

fn index(groups: impl IntoIterator<Item = Builtins>) -> HashMap<String, &'static Builtin> {
    let builtins = groups.into_iter().flatten();
    builtins
        .map(|it| (it.name.to_ascii_lowercase(), it))
        .collect()
}

pub(crate) fn function_names<'a>() -> impl Iterator<Item = &'a str> {
    FUNCTIONS.into_iter().flatten().map(|it| it.name)
}

pub(crate) fn is_left_out(name: &str) -> bool {
    LEFT_OUT
        .split_whitespace()
        .any(|it| it.eq_ignore_ascii_case(name))
}

/// The interfaces of a value, each with its methods.
fn interfaces_of(value: &Value) -> impl Iterator<Item = (&'static str, Builtins)> + use<> {
    let names = Class::of(value).map_or(&[][..], Class::interfaces);
    names
        .iter()
        .filter_map(|wanted| INTERFACES.into_iter().find(|(name, _)| name == wanted))
}

pub(crate) fn methods_of(value: &Value) -> impl Iterator<Item = &'static Builtin> + use<> {
    interfaces_of(value).flat_map(|(_, methods)| methods)
}
