//! Files by handle.
//!
//! The script has one table of handles. A class instance, an EXEC and an EVAL each have their own,
//! which the lowering passes to these functions as a hidden last argument.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::SeekFrom;
use std::rc::Rc;

use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::host::OpenMode;
use rethrow_core::native::Native;
use rethrow_core::value::{Object, Value};
use rethrow_core::vm::Vm;

use super::Builtin;
use super::Handles::{Opens, Uses};
use super::channel::Channel;
use super::files::{Changes, io_fault, locate};
use crate::semantics::integer;
use crate::semantics::printing::text;

pub(crate) static NEW_HANDLES: Native = Native::new("new_handles", |_, _| {
    Ok(Value::object(OpenFiles::default()))
});
/// A routine that opens files notes the next handle on entry, and closes from there on leaving.
pub(crate) static NEXT_HANDLE: Native = Native::new("next_handle", next_handle);
pub(crate) static CLOSE_FROM: Native = Native::new("close_from", close_from);

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new("FOPEN", 2..=2, "fopen", open).with_handles(Opens),
    Builtin::new("FCLOSE", 1..=1, "fclose", close).with_handles(Uses),
    Builtin::new("FFLUSH", 1..=1, "fflush", flush).with_handles(Uses),
    Builtin::new("FEOF", 1..=1, "feof", is_at_end).with_handles(Uses),
    Builtin::new("FTELL&", 1..=1, "ftell", tell).with_handles(Uses),
    Builtin::new("FSEEK", 3..=3, "fseek", seek).with_handles(Uses),
    Builtin::new("FREAD$", 2..=2, "fread", read_bytes).with_handles(Uses),
    Builtin::new("FREADLINE$", 1..=1, "freadline", read_line).with_handles(Uses),
    Builtin::new("FWRITE", 2..=2, "fwrite", |vm, it| {
        write(vm, it, "FWRITE", "")
    })
    .with_handles(Uses),
    Builtin::new("FWRITELN", 2..=2, "fwriteln", |vm, it| {
        write(vm, it, "FWRITELN", "\n")
    })
    .with_handles(Uses),
];

const NO_HANDLE: i64 = -1;

#[derive(Clone, Default)]
struct OpenFiles(Rc<RefCell<HandleTable>>);

#[derive(Default)]
struct HandleTable {
    channels: BTreeMap<i64, Channel>,
    /// Handles are never used again.
    latest: i64,
}

impl Object for OpenFiles {
    fn type_name(&self) -> &str {
        "handles"
    }
}

fn table(vm: &mut Vm, arguments: &[Value]) -> Rc<RefCell<HandleTable>> {
    let own = arguments.last().and_then(Value::as_object::<OpenFiles>);
    Rc::clone(&own.unwrap_or_else(|| vm.state()).0)
}

/// Works on the channel whose handle is the first argument.
fn with_channel<T>(
    vm: &mut Vm,
    arguments: &[Value],
    work: impl FnOnce(&mut Vm, &mut Channel) -> Outcome<T>,
) -> Outcome<T> {
    let handle = integer(&arguments[0])?;
    let table = table(vm, arguments);
    let channels = &mut table.borrow_mut().channels;
    let Some(channel) = channels.get_mut(&handle) else {
        let message = format!(
            "InvalidHandle (wanted {handle}, have {:?})",
            channels.keys()
        );
        return Err(fault(FaultKind::InvalidOperation, message));
    };
    channel.catch_up(Changes::so_far(vm));
    work(vm, channel)
}

fn require(is_allowed: bool, function: &str, purpose: &str) -> Outcome<()> {
    if is_allowed {
        return Ok(());
    }
    let message = format!("{function}: handle not opened for {purpose}");
    Err(fault(FaultKind::InvalidOperation, message))
}

fn next_handle(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    Ok(Value::Int(table(vm, arguments).borrow().latest + 1))
}

fn close_from(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let first = integer(&arguments[0])?;
    table(vm, arguments).borrow_mut().channels.split_off(&first);
    Ok(Value::Nil)
}

fn open_mode(written: &str) -> Outcome<OpenMode> {
    let mut mode = match written.as_bytes().first() {
        Some(b'r' | b'R') => OpenMode::READ,
        Some(b'w' | b'W') => OpenMode::REPLACE,
        Some(b'a' | b'A') => OpenMode::APPEND,
        _ => {
            let message = format!("FOPEN: invalid mode '{written}'; expected r/w/a variants");
            return Err(fault(FaultKind::Domain, message));
        }
    };
    if written.contains('+') {
        (mode.read, mode.write) = (true, true);
    }
    Ok(mode)
}

fn open(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (_, path) = locate(vm, &arguments[0])?;
    let written = text(vm, &arguments[1])?;
    let mode = open_mode(&written)?;
    let Ok(file) = vm.host().files().open(&path, mode) else {
        return Ok(Value::Int(NO_HANDLE));
    };
    if mode.truncate {
        Changes::note(vm);
    }
    let mut channel = Channel::new(file, mode, Changes::so_far(vm));
    if mode == OpenMode::READ && !written.contains(['b', 'B']) {
        match channel.adapt_to_text() {
            Ok(inspected) => vm.spend(inspected)?,
            Err(_) => return Ok(Value::Int(NO_HANDLE)),
        }
    }
    let table = table(vm, arguments);
    let table = &mut *table.borrow_mut();
    table.latest += 1;
    table.channels.insert(table.latest, channel);
    Ok(Value::Int(table.latest))
}

fn close(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let handle = integer(&arguments[0])?;
    table(vm, arguments).borrow_mut().channels.remove(&handle);
    Ok(true.into())
}

/// Nothing written is ever held back, so this only checks the handle.
fn flush(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    with_channel(vm, arguments, |_, _| Ok(true.into()))
}

fn is_at_end(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let at_end = with_channel(vm, arguments, |_, channel| {
        channel.is_at_end().map_err(|it| io_fault("FEOF", &it))
    });
    at_end.map(Value::Bool)
}

fn tell(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let position = with_channel(vm, arguments, |_, channel| {
        channel.position().map_err(|it| io_fault("FTELL", &it))
    });
    position.map(|position| Value::Int(position as i64))
}

fn seek(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let offset = integer(&arguments[1])?;
    let whence = integer(&arguments[2])?;
    with_channel(vm, arguments, |_, channel| {
        let to = match whence {
            // The system refuses a negative offset, which this cast keeps.
            0 => SeekFrom::Start(offset as u64),
            1 => SeekFrom::Current(offset),
            2 => SeekFrom::End(offset),
            _ => return Err(fault(FaultKind::Domain, "FSEEK: whence must be 0,1,2")),
        };
        channel
            .seek(to)
            .map_err(|error| io_fault("FSEEK", &error))?;
        Ok(true.into())
    })
}

fn read_bytes(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let count = usize::try_from(integer(&arguments[1])?).unwrap_or(0);
    read(vm, arguments, "FREAD$", Some(count))
}

fn read_line(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    read(vm, arguments, "FREADLINE$", None)
}

/// Reads this many bytes, or else one line.
fn read(vm: &mut Vm, arguments: &[Value], function: &str, count: Option<usize>) -> Outcome<Value> {
    with_channel(vm, arguments, |vm, channel| {
        require(channel.mode.read, function, "reading")?;
        let mut bytes = Vec::new();
        let mut reserved = 0;
        loop {
            let most = count.unwrap_or(usize::MAX) - bytes.len();
            let has_more = channel.read_some(&mut bytes, most, count.is_none());
            if !has_more.map_err(|error| io_fault(function, &error))? {
                return Ok(String::from_utf8_lossy(&bytes).as_ref().into());
            }
            if bytes.capacity() > reserved {
                reserved = bytes.capacity();
                vm.reserve(reserved)?;
            }
        }
    })
}

fn write(vm: &mut Vm, arguments: &[Value], function: &str, ending: &str) -> Outcome<Value> {
    let content = [&text(vm, &arguments[1])?, ending].concat();
    vm.spend(content.len())?;
    with_channel(vm, arguments, |vm, channel| {
        require(
            channel.mode.write || channel.mode.append,
            function,
            "writing",
        )?;
        Changes::note(vm);
        channel
            .write(content.as_bytes())
            .map_err(|error| io_fault(function, &error))?;
        Ok(true.into())
    })
}
