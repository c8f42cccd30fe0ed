//! The memory that IL can address.
//!
//! A pointer is no address: its high half numbers an allocation and its low half is a signed offset
//! into that. Every access is checked against both, so arithmetic cannot reach another allocation,
//! and nothing can reach the host's memory.

use foldhash::HashMap;
use rethrow_core::exception::{FaultKind, Outcome, Raise, fault};
use rethrow_core::value::Value;

/// The bytes that stand where a string, an error or a token is stored.
const OPAQUE: [u8; 8] = *b"\xffopaque\xff";
/// The offset of a pointer that has gone too far to come back.
const LOST: i32 = i32::MIN;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Pointer {
    allocation: u32,
    offset: i32,
}

#[derive(Default)]
struct Allocation {
    bytes: Vec<u8>,
    /// The values that have no bytes of their own, by their offsets.
    opaque: HashMap<i32, Value>,
}

#[derive(Default)]
pub(crate) struct Heap {
    allocations: HashMap<u32, Allocation>,
    latest: u32,
    /// Each `alloca`, with the depth of the call that made it, oldest first.
    stack: Vec<(usize, u32)>,
}

impl Pointer {
    pub const NULL: Self = Self {
        allocation: 0,
        offset: 0,
    };

    pub fn from_bits(bits: i64) -> Self {
        Self {
            allocation: (bits >> 32) as u32,
            offset: bits as i32,
        }
    }

    pub fn plus(self, distance: i64) -> Self {
        let offset = i32::try_from(distance.saturating_add(self.offset.into())).ok();
        Self {
            offset: offset.filter(|_| self.offset != LOST).unwrap_or(LOST),
            ..self
        }
    }
}

impl From<Pointer> for Value {
    fn from(pointer: Pointer) -> Self {
        Self::Int(i64::from(pointer.allocation) << 32 | i64::from(pointer.offset.cast_unsigned()))
    }
}

impl Heap {
    /// With a depth, the bytes last only as long as the call at that depth.
    pub fn allocate(&mut self, size: usize, depth: Option<usize>) -> Pointer {
        // Numbers are used again only after billions of others, so a dangling pointer stays dead.
        loop {
            self.latest = self.latest.wrapping_add(1).max(1);
            if !self.allocations.contains_key(&self.latest) {
                break;
            }
        }
        let bytes = vec![0; size];
        self.allocations.insert(
            self.latest,
            Allocation {
                bytes,
                ..Allocation::default()
            },
        );
        self.stack.extend(depth.map(|depth| (depth, self.latest)));
        Pointer {
            allocation: self.latest,
            offset: 0,
        }
    }

    /// Frees what the calls at this depth and deeper have taken with `alloca`.
    pub fn release(&mut self, depth: usize) {
        while let Some((_, allocation)) = self.stack.pop_if(|(owner, _)| *owner >= depth) {
            self.allocations.remove(&allocation);
        }
    }

    /// All the bytes of an allocation, given a pointer to its start.
    pub fn whole(&mut self, pointer: Pointer) -> Outcome<&mut Vec<u8>> {
        if pointer.offset != 0 {
            return Err(invalid("the pointer is not to the start of an array"));
        }
        Ok(&mut self.allocation(pointer)?.bytes)
    }

    pub fn bytes(&mut self, pointer: Pointer, size: usize) -> Outcome<&mut [u8]> {
        let bytes = &mut self.allocation(pointer)?.bytes;
        let start = usize::try_from(pointer.offset).ok();
        let part = start.and_then(|start| bytes.get_mut(start..start + size));
        part.ok_or_else(|| invalid("the access is outside the allocation"))
    }

    pub fn store_opaque(&mut self, pointer: Pointer, value: Value) -> Outcome<()> {
        self.bytes(pointer, OPAQUE.len())?.copy_from_slice(&OPAQUE);
        self.allocation(pointer)?
            .opaque
            .insert(pointer.offset, value);
        Ok(())
    }

    /// Zeroed bytes give `zero`, which also says what type is wanted.
    pub fn load_opaque(&mut self, pointer: Pointer, zero: &Value) -> Outcome<Value> {
        let bytes = self.bytes(pointer, OPAQUE.len())?;
        if bytes.iter().all(|byte| *byte == 0) {
            return Ok(zero.clone());
        }
        let is_intact = bytes == OPAQUE;
        let stored = self
            .allocation(pointer)?
            .opaque
            .get(&pointer.offset)
            .filter(|_| is_intact);
        match (stored, zero) {
            (Some(value @ Value::Str(_)), Value::Str(_))
            | (Some(value @ Value::Int(_)), Value::Int(_))
            | (Some(value @ (Value::Object(_) | Value::Nil)), Value::Nil) => Ok(value.clone()),
            _ => Err(invalid("no value of this type was stored here")),
        }
    }

    fn allocation(&mut self, pointer: Pointer) -> Outcome<&mut Allocation> {
        self.allocations
            .get_mut(&pointer.allocation)
            .ok_or_else(|| match pointer.allocation {
                0 => invalid("the pointer is null"),
                _ => invalid("the pointer is to memory that is gone, or never was"),
            })
    }
}

fn invalid(message: &'static str) -> Raise {
    fault(FaultKind::InvalidOperation, message)
}
