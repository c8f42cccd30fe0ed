//! Files, by their channel numbers.

use std::path::PathBuf;

use foldhash::{HashMap, HashSet};
use rethrow_core::exception::{FaultKind, Outcome, Raise, fault};
use rethrow_core::native::Native;
use rethrow_core::value::Value;
use rethrow_core::vm::Vm;

use super::arguments::Arguments;
use super::channel::{Channel, FileMode};
use super::fields;
use crate::semantics::{bytes, printing};

/// `open(path, mode, channel)`.
pub(crate) static OPEN: Native = Native::new("open", open);
pub(crate) static CLOSE: Native = Native::new("close", close);
pub(crate) static SEEK: Native = Native::new("seek", seek);
/// `print_file(channel, items...)`.
pub(crate) static PRINT_FILE: Native =
    Native::new("print_file", |vm, arguments| print(vm, arguments, ""));
pub(crate) static PRINT_FILE_LINE: Native = Native::new("print_file_line", |vm, arguments| {
    print(vm, arguments, "\n")
});
pub(crate) static WRITE_RECORD: Native = Native::new("write_record", |vm, arguments| {
    let record = fields::record(vm, &arguments[1..])?;
    write(vm, arguments, &record)
});
pub(crate) static READ_LINE: Native = Native::new("read_line", read_line);
pub(crate) static EOF: Native = Native::new("eof", |vm, arguments| {
    Ok(printing::of_boolean(channel(vm, arguments)?.is_at_end()?).into())
});
pub(crate) static LOF: Native = Native::new("lof", |vm, arguments| {
    Ok(channel(vm, arguments)?.size()?.cast_signed().into())
});
pub(crate) static LOC: Native = Native::new("loc", |vm, arguments| {
    Ok(channel(vm, arguments)?.position()?.cast_signed().into())
});

#[derive(Default)]
struct Files {
    channels: HashMap<i32, Channel>,
    /// What this run wrote is read back byte for byte, since no editor has touched it.
    written: HashSet<PathBuf>,
}

pub(crate) fn lowest_free_channel(vm: &mut Vm) -> i64 {
    let channels = &vm.state::<Files>().channels;
    (1..)
        .find(|number| !channels.contains_key(number))
        .map_or(0, i64::from)
}

fn channel_number(arguments: &[Value], index: usize) -> Outcome<i32> {
    i32::try_from(arguments.integer(index)?)
        .map_err(|_| fault(FaultKind::Overflow, "a channel number must fit 32 bits"))
}

fn not_open(number: i32) -> Raise {
    fault(
        FaultKind::InvalidOperation,
        format!("channel #{number} is not open"),
    )
}

/// The channel that the first argument names.
fn channel<'v>(vm: &'v mut Vm, arguments: &[Value]) -> Outcome<&'v mut Channel> {
    let number = channel_number(arguments, 0)?;
    vm.state::<Files>()
        .channels
        .get_mut(&number)
        .ok_or_else(|| not_open(number))
}

pub(crate) fn open(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let path = PathBuf::from(&*bytes::to_unicode(arguments.text(0)?));
    let mode = FileMode::numbered(arguments.integer(1)?).ok_or(FaultKind::InvalidOperation)?;
    let number = channel_number(arguments, 2)?;
    if number < 0 {
        let message = "a channel number cannot be negative";
        return Err(fault(FaultKind::InvalidOperation, message));
    }
    if vm.state::<Files>().channels.contains_key(&number) {
        let message = format!("channel #{number} is open already");
        return Err(fault(FaultKind::InvalidOperation, message));
    }
    let mut channel = Channel::open(vm, &path, mode)?;
    let identity = vm.host().files().resolve(&path).unwrap_or(path);
    if mode != FileMode::Input {
        vm.state::<Files>().written.insert(identity);
    } else if !vm.state::<Files>().written.contains(&identity) {
        channel.decode(vm)?;
    }
    vm.state::<Files>().channels.insert(number, channel);
    Ok(Value::Nil)
}

pub(crate) fn close(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let number = channel_number(arguments, 0)?;
    vm.state::<Files>()
        .channels
        .remove(&number)
        .ok_or_else(|| not_open(number))?;
    Ok(Value::Nil)
}

fn seek(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let position = u64::try_from(arguments.integer(1)?);
    let position = position
        .map_err(|_| fault(FaultKind::InvalidOperation, "a position cannot be negative"))?;
    channel(vm, arguments)?.seek(position)?;
    Ok(Value::Nil)
}

pub(crate) fn print(vm: &mut Vm, arguments: &[Value], ending: &str) -> Outcome<Value> {
    let mut text = String::new();
    for item in arguments.iter().skip(1) {
        vm.semantics().append_text(vm, item, &mut text)?;
    }
    text.push_str(ending);
    write(vm, arguments, &text)
}

fn write(vm: &mut Vm, arguments: &[Value], text: &str) -> Outcome<Value> {
    channel(vm, arguments)?.write(&bytes::of(text))?;
    vm.spend(text.len())?;
    Ok(Value::Nil)
}

pub(crate) fn read_line(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let number = channel_number(arguments, 0)?;
    vm.with_state(|vm, files: &mut Files| {
        let channel = files
            .channels
            .get_mut(&number)
            .ok_or_else(|| not_open(number))?;
        Ok(bytes::line(&channel.read_line(vm)?))
    })
}
