//! The instructions that allocate, load and store.

use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::native::Native;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::heap::{Heap, Pointer};
use super::integers::sign_extend;
use crate::library::arguments::Arguments;

const WORD: usize = 8;

pub(crate) static ALLOCA: Native = Native::new("alloca", |vm, arguments| {
    allocate(vm, arguments, Some(vm.depth()))
});
pub(crate) static ALLOC: Native =
    Native::new("alloc", |vm, arguments| allocate(vm, arguments, None));
/// Frees what the running call has taken with `alloca`.
pub(crate) static RELEASE_OWN: Native = Native::new("release_own", |vm, _| release(vm, vm.depth()));
/// The same, for the calls that a trap has discarded.
pub(crate) static RELEASE_DISCARDED: Native =
    Native::new("release_discarded", |vm, _| release(vm, vm.depth() + 1));
pub(crate) static GEP: Native = Native::new("gep", |_, arguments| {
    Ok(pointer(arguments, 0)?.plus(arguments.integer(1)?).into())
});
/// `load_integer(pointer, size)`.
pub(crate) static LOAD_INTEGER: Native = Native::new("load_integer", |vm, arguments| {
    load(vm, pointer(arguments, 0)?, arguments.integer(1)? as usize).map(Value::Int)
});
pub(crate) static LOAD_FLOAT: Native = Native::new("load_float", |vm, arguments| {
    Ok(f64::from_bits(load(vm, pointer(arguments, 0)?, WORD)?.cast_unsigned()).into())
});
/// `load_opaque(pointer, zero)`, for a string, an error or a token.
pub(crate) static LOAD_OPAQUE: Native = Native::new("load_opaque", |vm, arguments| {
    vm.state::<Heap>()
        .load_opaque(pointer(arguments, 0)?, arguments.value(1)?)
});
/// `store_integer(pointer, value, size)`.
pub(crate) static STORE_INTEGER: Native = Native::new("store_integer", |vm, arguments| {
    let (number, size) = (arguments.integer(1)?, arguments.integer(2)? as usize);
    store(vm, pointer(arguments, 0)?, number, size)
});
pub(crate) static STORE_FLOAT: Native = Native::new("store_float", |vm, arguments| {
    let bits = arguments.double(1)?.to_bits().cast_signed();
    store(vm, pointer(arguments, 0)?, bits, WORD)
});
pub(crate) static STORE_OPAQUE: Native = Native::new("store_opaque", |vm, arguments| {
    vm.state::<Heap>()
        .store_opaque(pointer(arguments, 0)?, arguments.value(1)?.clone())?;
    Ok(Value::Nil)
});

pub(super) fn pointer(arguments: &[Value], index: usize) -> Outcome<Pointer> {
    arguments.integer(index).map(Pointer::from_bits)
}

pub(super) fn load(vm: &mut Vm, pointer: Pointer, size: usize) -> Outcome<i64> {
    let mut word = [0; WORD];
    word[..size].copy_from_slice(vm.state::<Heap>().bytes(pointer, size)?);
    Ok(sign_extend(
        i64::from_le_bytes(word),
        size as u32 * u8::BITS,
    ))
}

pub(super) fn store(vm: &mut Vm, pointer: Pointer, number: i64, size: usize) -> Outcome<Value> {
    vm.state::<Heap>()
        .bytes(pointer, size)?
        .copy_from_slice(&number.to_le_bytes()[..size]);
    Ok(Value::Nil)
}

fn allocate(vm: &mut Vm, arguments: &[Value], depth: Option<usize>) -> Outcome<Value> {
    let size = usize::try_from(arguments.integer(0)?)
        .map_err(|_| fault(FaultKind::Domain, "a size cannot be negative"))?;
    vm.reserve(size)?;
    Ok(vm.state::<Heap>().allocate(size, depth).into())
}

fn release(vm: &mut Vm, depth: usize) -> Outcome<Value> {
    vm.state::<Heap>().release(depth);
    Ok(Value::Nil)
}
