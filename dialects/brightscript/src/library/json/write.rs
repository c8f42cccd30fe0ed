//! From values to JSON, escaped as a device does it.

use foldhash::HashSet;
use rethrow_core::exception::{Outcome, Raise};
use rethrow_core::stack;
use rethrow_core::value::{List, Map, Value};
use rethrow_core::vm::Vm;

use crate::library::arguments::{integer, optional};
use crate::semantics::faults::warn;
use crate::semantics::{Class, Items, Number, number_text, type_name, unboxed};

const KEEPS_NON_ASCII: i64 = 1;
const UNSUPPORTED_AS_NULL: i64 = 256;
const UNSUPPORTED_AS_NAME: i64 = 512;

struct Writer<'a> {
    vm: &'a mut Vm,
    flags: i64,
    json: String,
    /// The addresses of the containers that are being written.
    open: HashSet<Option<usize>>,
}

enum Failure {
    Unsupported(String),
    Limit(Raise),
}

impl From<Raise> for Failure {
    fn from(raise: Raise) -> Self {
        Self::Limit(raise)
    }
}

pub(super) fn format_json(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let flags = optional(arguments, 1, integer)?.unwrap_or(0);
    let mut writer = Writer {
        vm,
        flags,
        json: String::new(),
        open: HashSet::default(),
    };
    match writer.value(&arguments[0]) {
        Ok(()) => Ok(writer.json.into()),
        Err(Failure::Limit(raise)) => Err(raise),
        Err(Failure::Unsupported(reason)) => {
            warn(vm, &format!("FormatJSON: {reason}"));
            Ok("".into())
        }
    }
}

impl Writer<'_> {
    fn value(&mut self, value: &Value) -> Result<(), Failure> {
        self.vm.spend(0)?;
        if let Some(number) = Number::of(value) {
            return self.push(&number_text(number));
        }
        match (&*unboxed(value), Items::of(value)) {
            (Value::Nil, _) => self.push("null"),
            (Value::Bool(truth), _) => self.push(if *truth { "true" } else { "false" }),
            (Value::Str(text), _) => self.string(text),
            (Value::Map(map), _) => self.container(value, |writer| writer.entries(map)),
            (
                _,
                Some(Items {
                    class: Class::Array,
                    list,
                    ..
                }),
            ) => self.container(value, |writer| writer.elements(list)),
            _ => self.unsupported(value, "Value type not supported"),
        }
    }

    fn container(
        &mut self,
        value: &Value,
        write: impl FnOnce(&mut Self) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        if !self.open.insert(value.address()) {
            return self.unsupported(value, "Value contains itself");
        }
        stack::grow(|| write(self))?;
        self.open.remove(&value.address());
        Ok(())
    }

    fn elements(&mut self, list: &List) -> Result<(), Failure> {
        self.push("[")?;
        for (index, element) in list.items().iter().enumerate() {
            self.push(if index > 0 { "," } else { "" })?;
            self.value(element)?;
        }
        self.push("]")
    }

    fn entries(&mut self, map: &Map) -> Result<(), Failure> {
        self.push("{")?;
        for (index, (key, value)) in map.table().sorted().into_iter().enumerate() {
            self.push(if index > 0 { "," } else { "" })?;
            self.value(key)?;
            self.push(":")?;
            self.value(value)?;
        }
        self.push("}")
    }

    fn unsupported(&mut self, value: &Value, reason: &str) -> Result<(), Failure> {
        let name = Class::of(value).map_or(type_name(value), Class::name);
        if self.flags & UNSUPPORTED_AS_NULL != 0 {
            self.push("null")
        } else if self.flags & UNSUPPORTED_AS_NAME != 0 {
            self.string(&format!("<{name}>"))
        } else {
            Err(Failure::Unsupported(format!("{reason}: {name}")))
        }
    }

    fn string(&mut self, text: &str) -> Result<(), Failure> {
        let keeps_non_ascii = self.flags & KEEPS_NON_ASCII != 0;
        let needs_escape =
            |it: char| it < ' ' || it == '"' || it == '\\' || !(it.is_ascii() || keeps_non_ascii);
        self.push("\"")?;
        let mut written = 0;
        for (start, special) in text.match_indices(needs_escape) {
            self.push(&text[written..start])?;
            self.escape(special)?;
            written = start + special.len();
        }
        self.push(&text[written..])?;
        self.push("\"")
    }

    fn escape(&mut self, character: &str) -> Result<(), Failure> {
        match character {
            "\"" => self.push("\\\""),
            "\\" => self.push("\\\\"),
            "\u{8}" => self.push("\\b"),
            "\u{c}" => self.push("\\f"),
            "\n" => self.push("\\n"),
            "\r" => self.push("\\r"),
            "\t" => self.push("\\t"),
            _ => character
                .encode_utf16()
                .try_for_each(|unit| self.push(&format!("\\u{unit:04X}"))),
        }
    }

    fn push(&mut self, text: &str) -> Result<(), Failure> {
        Ok(self.vm.push_text(&mut self.json, text)?)
    }
}
