//! The `@rt_` functions that have no like in BASIC.

use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::native::Native;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::heap::{Heap, Pointer};
use super::memory::{self, pointer};
use crate::exceptions::kinds;
use crate::library::arguments::Arguments;
use crate::library::{FileMode, files};
use crate::semantics::arrays::outside;
use crate::semantics::bytes;

/// The size of an element of an array.
const ELEMENT: usize = size_of::<i32>();

pub(crate) static STR_EQ: Native = Native::new("str_eq", |_, arguments| {
    Ok(Value::Int(
        (arguments.text(0)? == arguments.text(1)?).into(),
    ))
});
pub(crate) static STR_EMPTY: Native = Native::new("str_empty", |_, _| Ok("".into()));
pub(crate) static CONCAT: Native = Native::new("concat", concat);
pub(crate) static SUBSTR: Native = Native::new("substr", substring);

pub(crate) static ARRAY_NEW: Native = Native::new("arr_i32_new", |vm, arguments| {
    resize(vm, Pointer::NULL, arguments.integer(0)?)
});
pub(crate) static ARRAY_RESIZE: Native = Native::new("arr_i32_resize", |vm, arguments| {
    resize(vm, pointer(arguments, 0)?, arguments.integer(1)?)
});
pub(crate) static ARRAY_LEN: Native = Native::new("arr_i32_len", |vm, arguments| {
    Ok(Value::Int(length(vm, pointer(arguments, 0)?)? as i64))
});
pub(crate) static ARRAY_GET: Native = Native::new("arr_i32_get", |vm, arguments| {
    let element = element(vm, arguments)?;
    memory::load(vm, element, ELEMENT).map(Value::Int)
});
pub(crate) static ARRAY_SET: Native = Native::new("arr_i32_set", |vm, arguments| {
    let element = element(vm, arguments)?;
    memory::store(vm, element, arguments.integer(2)?, ELEMENT)
});
pub(crate) static OUT_OF_BOUNDS: Native = Native::new("arr_oob_panic", |_, arguments| {
    Err(outside(
        arguments.integer(0)?,
        arguments.integer(1)?.max(0) as usize,
    ))
});

/// Raises `RuntimeError`, with a message.
pub(crate) static FAIL: Native = Native::new("fail", |_, arguments| {
    Err(fault(
        FaultKind::Other,
        bytes::to_unicode(arguments.text(0)?).into_owned(),
    ))
});
/// Strings and arrays need no counting of references by the module.
pub(crate) static NOTHING: Native = Native::new("nothing", |_, _| Ok(Value::Nil));

pub(crate) static TRY_OPEN: Native =
    Native::new("open_err", |vm, arguments| code(files::open(vm, arguments)));
pub(crate) static TRY_CLOSE: Native = Native::new("close_err", |vm, arguments| {
    code(files::close(vm, arguments))
});
pub(crate) static TRY_WRITE: Native = Native::new("write_ch_err", |vm, arguments| {
    code(files::print(vm, arguments, ""))
});
pub(crate) static TRY_WRITE_LINE: Native = Native::new("println_ch_err", |vm, arguments| {
    code(files::print(vm, arguments, "\n"))
});
pub(crate) static TRY_READ_LINE: Native = Native::new("line_input_ch_err", |vm, arguments| {
    code(read_line(vm, arguments))
});
pub(crate) static OPEN_INPUT: Native = Native::new("open_input", open_input);

fn concat(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    Ok(vm.join_text(arguments.text(0)?, arguments.text(1)?)?.into())
}

fn substring(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (start, count) = (arguments.integer(1)?.max(0), arguments.integer(2)?.max(0));
    vm.copy_text(arguments.text(0)?.substring(start as usize, count as usize))
}

fn length(vm: &mut Vm, array: Pointer) -> Outcome<usize> {
    if array == Pointer::NULL {
        return Ok(0);
    }
    Ok(vm.state::<Heap>().whole(array)?.len() / ELEMENT)
}

fn element(vm: &mut Vm, arguments: &[Value]) -> Outcome<Pointer> {
    let (array, index) = (pointer(arguments, 0)?, arguments.integer(1)?);
    let length = length(vm, array)?;
    if !(0..length as i64).contains(&index) {
        return Err(outside(index, length));
    }
    Ok(array.plus(index * ELEMENT as i64))
}

fn resize(vm: &mut Vm, array: Pointer, length: i64) -> Outcome<Value> {
    let length = usize::try_from(length)
        .map_err(|_| fault(FaultKind::Bounds, "a length cannot be negative"))?;
    let size = length.saturating_mul(ELEMENT);
    let old_size = self::length(vm, array)? * ELEMENT;
    vm.reserve_growth::<u8>(old_size, size.saturating_sub(old_size))?;
    let heap = vm.state::<Heap>();
    if array == Pointer::NULL {
        return Ok(heap.allocate(size, None).into());
    }
    heap.whole(array)?.resize(size, 0);
    Ok(array.into())
}

/// 0, or the `Err` code of a trap. A limit still ends the run.
fn code(outcome: Outcome<Value>) -> Outcome<Value> {
    match outcome {
        Ok(_) => Ok(Value::Int(0)),
        Err(raise) if raise.is_halt() => Err(raise),
        Err(raise) => Ok(kinds::error_number(kinds::of(&raise)).into()),
    }
}

fn read_line(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let line = files::read_line(vm, arguments)?;
    vm.state::<Heap>()
        .store_opaque(pointer(arguments, 1)?, line)?;
    Ok(Value::Nil)
}

fn open_input(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let channel = files::lowest_free_channel(vm);
    let (path, mode) = (arguments.value(0)?.clone(), FileMode::Input as i64);
    files::open(vm, &mut [path, mode.into(), channel.into()])?;
    Ok(channel.into())
}
