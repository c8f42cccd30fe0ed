//! From JSON straight to values.

use std::fmt;

use foldhash::HashSet;
use rethrow_core::exception::Outcome;
use rethrow_core::stack;
use rethrow_core::value::{KeyMatch, Str, Table, Value};
use rethrow_core::vm::Vm;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::de::{IoRead, Read, StrRead};

use crate::library::arguments::{optional, text};
use crate::semantics::Number;
use crate::semantics::faults::warn;

/// About how much more room values take than their text.
const GROWTH: usize = 8;
/// After an error, serde_json's reader of strings counts the lines again for each open bracket.
/// Text that nests deeper than this goes to its slower reader of streams, which keeps the count.
const SHALLOW: usize = 128;
/// About how much stack each open bracket takes.
const BYTES_PER_LEVEL: usize = 512;

struct Reader {
    matching: KeyMatch,
    makes_doubles: bool,
    /// The keys so far. Records repeat theirs, and so can share them.
    keys: HashSet<Str>,
    /// How many more levels may be opened.
    room: usize,
    is_too_deep: bool,
}

pub(super) fn parse_json(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let json = text(&arguments[0])?;
    let flags = optional(arguments, 1, text)?.unwrap_or_default();
    vm.reserve(json.len().saturating_mul(GROWTH))?;
    let mut reader = Reader {
        matching: if flags.contains('i') {
            KeyMatch::IgnoreCase
        } else {
            KeyMatch::Exact
        },
        makes_doubles: flags.contains('d'),
        keys: HashSet::default(),
        room: SHALLOW,
        is_too_deep: false,
    };
    let mut parsed = reader.read(StrRead::new(&json));
    if reader.is_too_deep {
        let brackets = json.matches(['[', '{']).count();
        vm.reserve(brackets.saturating_mul(BYTES_PER_LEVEL))?;
        reader.room = usize::MAX;
        parsed = reader.read(IoRead::new(json.as_bytes()));
    }
    Ok(parsed.unwrap_or_else(|error| {
        warn(vm, &format!("ParseJSON: {error}"));
        Value::Nil
    }))
}

impl Reader {
    fn read<'de>(&mut self, text: impl Read<'de>) -> serde_json::Result<Value> {
        let mut input = serde_json::Deserializer::new(text);
        input.disable_recursion_limit();
        let value = self.deserialize(&mut input)?;
        input.end().map(|()| value)
    }

    fn key(&mut self, text: &str) -> Value {
        let key = self.keys.get(text).cloned().unwrap_or_else(|| {
            let key = Str::from(text);
            self.keys.insert(key.clone());
            key
        });
        key.into()
    }
}

impl<'de> DeserializeSeed<'de> for &mut Reader {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Value, D::Error> {
        if self.room == 0 {
            self.is_too_deep = true;
            return Err(D::Error::custom("the text is nested too deep"));
        }
        self.room -= 1;
        let value = stack::grow(|| input.deserialize_any(&mut *self));
        self.room += 1;
        value
    }
}

impl<'de> Visitor<'de> for &mut Reader {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Nil)
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Value, E> {
        Ok(truth.into())
    }

    fn visit_i64<E>(self, whole: i64) -> Result<Value, E> {
        Ok(Number::whole(whole).into())
    }

    fn visit_u64<E: Error>(self, whole: u64) -> Result<Value, E> {
        match i64::try_from(whole) {
            Ok(whole) => self.visit_i64(whole),
            Err(_) => self.visit_f64(whole as f64),
        }
    }

    fn visit_f64<E>(self, real: f64) -> Result<Value, E> {
        Ok(if self.makes_doubles {
            Value::Float(real)
        } else {
            Value::Single(real as f32)
        })
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut input: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = input.next_element_seed(&mut *self)? {
            items.push(item);
        }
        Ok(Value::list(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut input: A) -> Result<Value, A::Error> {
        let mut table = Table::new(self.matching);
        while let Some(key) = input.next_key::<String>()? {
            table.insert(self.key(&key), input.next_value_seed(&mut *self)?);
        }
        Ok(Value::map(table))
    }
}
