//! Fixed-length strings, and records packed into strings.

use std::rc::Rc;

use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::native::Native;
use rethrow_core::stack::{self, Node};
use rethrow_core::value::{Object, Str, Table, Value};
use rethrow_core::vm::Vm;

use crate::semantics::{integer, printing, unexpected};

/// Takes a value, and the length in bytes to cut or pad its text to.
pub(crate) static FIT: Native = Native::new("fit", fit);
/// These two take a value, then its [`Layout`], or NULL for a TYPE that has none.
pub(crate) static PACK: Native = Native::new("pack", pack);
pub(crate) static UNPACK: Native = Native::new("unpack", unpack);

/// The bytes of a TYPE whose size is fixed. Numbers are little-endian.
#[derive(Clone)]
pub(crate) struct Layout {
    slots: Rc<[(Str, Slot)]>,
    size: usize,
}

pub(crate) enum Slot {
    Integer,
    Float,
    Text(usize),
    Record(Node<Layout>),
}

impl Slot {
    fn size(&self) -> usize {
        match self {
            Self::Integer => size_of::<i32>(),
            Self::Float => size_of::<f64>(),
            Self::Text(length) => *length,
            Self::Record(layout) => layout.size,
        }
    }
}

impl Layout {
    pub fn new(slots: Rc<[(Str, Slot)]>) -> Self {
        let size = slots
            .iter()
            .map(|(_, slot)| slot.size())
            .fold(0, usize::saturating_add);
        Self { slots, size }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// A field that is missing, or that holds no number, packs as zero or as spaces.
    fn write(&self, vm: &mut Vm, record: &Value, bytes: &mut Vec<u8>) -> Outcome<()> {
        vm.spend(self.slots.len())?;
        for (name, slot) in self.slots.iter() {
            let field = match record {
                Value::Map(fields) => fields.get_str(name),
                _ => None,
            };
            match slot {
                Slot::Integer => bytes.extend((number_in(field) as i32).to_le_bytes()),
                Slot::Float => bytes.extend(number_in(field).to_le_bytes()),
                Slot::Text(length) => {
                    let text = field.unwrap_or_else(|| "".into());
                    bytes.extend(fitted(vm, &text, *length)?.as_bytes());
                }
                Slot::Record(inner) => {
                    stack::grow(|| inner.write(vm, &field.unwrap_or_default(), bytes))?
                }
            }
        }
        Ok(())
    }

    /// `bytes` is as long as the layout.
    fn read(&self, vm: &mut Vm, mut bytes: &[u8]) -> Outcome<Value> {
        vm.spend(self.slots.len())?;
        let mut fields = Table::default();
        for (name, slot) in self.slots.iter() {
            let own = bytes.split_off(..slot.size()).unwrap_or_default();
            let value = match slot {
                Slot::Integer => Value::Int(own.try_into().map_or(0, i32::from_le_bytes).into()),
                Slot::Float => Value::Float(own.try_into().map_or(0.0, f64::from_le_bytes)),
                Slot::Text(_) => String::from_utf8_lossy(own).as_ref().into(),
                Slot::Record(inner) => stack::grow(|| inner.read(vm, own))?,
            };
            fields.insert(name.clone().into(), value);
        }
        Ok(Value::map(fields))
    }
}

impl Object for Layout {
    fn type_name(&self) -> &str {
        "layout"
    }
}

fn number_in(field: Option<Value>) -> f64 {
    match field {
        Some(Value::Int(number)) => number as f64,
        Some(Value::Float(number)) => number,
        Some(Value::Str(text)) => text.parse().unwrap_or(0.0),
        _ => 0.0,
    }
}

fn fitted(vm: &mut Vm, value: &Value, length: usize) -> Outcome<String> {
    vm.reserve(length)?;
    let text = printing::text(vm, value)?;
    let kept = &text[..text.floor_char_boundary(length)];
    Ok(kept.to_owned() + &" ".repeat(length - kept.len()))
}

fn layout(value: &Value) -> Outcome<&Layout> {
    let message = "Struct contains variable-length fields; size is not fixed.";
    value
        .as_object()
        .ok_or_else(|| fault(FaultKind::InvalidOperation, message))
}

fn fit(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let length = usize::try_from(integer(&arguments[1])?).unwrap_or(usize::MAX);
    Ok(fitted(vm, &arguments[0], length)?.into())
}

fn pack(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (record, layout) = (&arguments[0], layout(&arguments[1])?);
    if !matches!(record, Value::Map(_)) {
        return Err(unexpected("Pack: expected a record", record));
    }
    vm.reserve(layout.size)?;
    let mut bytes = Vec::with_capacity(layout.size);
    layout.write(vm, record, &mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).as_ref().into())
}

fn unpack(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (packed, layout) = (printing::text(vm, &arguments[0])?, layout(&arguments[1])?);
    if packed.len() != layout.size {
        let message = format!(
            "Unpack: expected {} bytes, got {}.",
            layout.size,
            packed.len()
        );
        return Err(fault(FaultKind::InvalidCast, message));
    }
    vm.reserve(packed.len())?;
    layout.read(vm, packed.as_bytes())
}
