//! Arrays, whose elements all have the type that the DIM chose.

use std::ops::RangeInclusive;
use std::rc::Rc;

use rethrow_core::exception::{Fault, FaultKind, Outcome, fault};
use rethrow_core::value::{Array, Str, Table, Value};
use rethrow_core::vm::Vm;

use super::{mismatch, printing, truncated, type_name};

const MOST_DIMENSIONS: usize = 4;
pub(crate) const RANKS: RangeInclusive<usize> = 1..=MOST_DIMENSIONS;
/// Keeps the tag of a TYPE apart from the others, whatever it is called.
const RECORD_PREFIX: &str = "AS ";

#[derive(Clone, Copy)]
pub(crate) enum Element<'a> {
    Float,
    Integer,
    String,
    Object,
    Record(&'a str),
}

impl<'a> Element<'a> {
    pub fn of_name(array: &str) -> Self {
        match array.as_bytes().last() {
            Some(b'%') => Self::Integer,
            Some(b'$') => Self::String,
            Some(b'@') => Self::Object,
            _ => Self::Float,
        }
    }

    pub fn of(array: &'a Array) -> Self {
        Self::of_tag(&array.element)
    }

    pub fn of_tag(tag: &'a str) -> Self {
        match tag {
            "FLOAT" => Self::Float,
            "INTEGER" => Self::Integer,
            "STRING" => Self::String,
            _ => tag
                .strip_prefix(RECORD_PREFIX)
                .map_or(Self::Object, Self::Record),
        }
    }

    /// How an [`Array`] remembers it.
    pub fn tag(self) -> Str {
        match self {
            Self::Record(name) => Str::joined(RECORD_PREFIX, name),
            _ => self.name().into(),
        }
    }

    pub fn name(self) -> &'a str {
        match self {
            Self::Float => "FLOAT",
            Self::Integer => "INTEGER",
            Self::String => "STRING",
            Self::Object => "OBJECT",
            Self::Record(name) => name,
        }
    }

    pub fn initial(self) -> Value {
        match self {
            Self::Float => Value::Float(0.0),
            Self::Integer => Value::Int(0),
            Self::String => "".into(),
            Self::Object => Value::Nil,
            Self::Record(_) => Value::map(Table::default()),
        }
    }

    /// The value as an element of this type holds it.
    pub fn admit(self, vm: &mut Vm, value: Value) -> Outcome<Value> {
        let (wanted, array) = match (self, &value) {
            (Self::Float, Value::Int(number)) => return Ok(Value::Float(*number as f64)),
            (Self::Integer, Value::Float(number)) => return Ok(Value::Int(*number as i64)),
            (Self::String, _) => return printing::text(vm, &value).map(Value::Str),
            (Self::Float, Value::Float(_))
            | (Self::Integer, Value::Int(_))
            | (Self::Object | Self::Record(_), Value::Object(_) | Value::Nil) => return Ok(value),
            (Self::Float, _) => ("numeric", "numeric"),
            (Self::Integer, _) => ("numeric", "integer"),
            (Self::Object, _) => ("object", "OBJECT[]"),
            (Self::Record(_), _) => ("object", "typed OBJECT[]"),
        };
        let message = format!(
            "cannot store non-{wanted} {} into {array} array",
            type_name(&value)
        );
        Err(mismatch(message, &value))
    }
}

pub(super) fn get(array: &Value, indices: &[Value]) -> Outcome<Value> {
    let (array, offset) = locate(array, indices, "array access on non-array or not DIMed")?;
    Ok(array.items()[offset].clone())
}

pub(super) fn set(vm: &mut Vm, array: &Value, indices: &[Value], value: Value) -> Outcome<()> {
    let (array, offset) = locate(array, indices, "array write on non-array or not DIMed")?;
    let value = Element::of(array).admit(vm, value)?;
    array.items_mut()[offset] = value;
    Ok(())
}

fn locate<'a>(
    value: &'a Value,
    indices: &[Value],
    not_an_array: &'static str,
) -> Outcome<(&'a Rc<Array>, usize)> {
    let mut subscripts = [0; MOST_DIMENSIONS];
    for (position, index) in indices.iter().enumerate() {
        let Some(subscript) = truncated(index) else {
            let fault =
                Fault::new(FaultKind::TypeMismatch).with_message("array index must be numeric");
            return Err(fault.with_operands([index.clone(), value.clone()]).into());
        };
        subscripts[position.min(MOST_DIMENSIONS - 1)] = subscript;
    }
    let with_value = |kind, message| {
        Fault::new(kind)
            .with_message(message)
            .with_operands([value.clone()])
    };
    let Value::Array(array) = value else {
        return Err(with_value(FaultKind::NotIndexable, not_an_array).into());
    };
    if indices.len() != array.shape.len() {
        return Err(fault(FaultKind::Bounds, "array rank mismatch"));
    }
    match array.offset(&subscripts[..indices.len()]) {
        Some(offset) => Ok((array, offset)),
        None => Err(with_value(FaultKind::Bounds, "array index out of bounds").into()),
    }
}
