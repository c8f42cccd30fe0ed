//! Standard output and standard error. All that a command prints goes through here, so the two
//! stay in order though only one is buffered.

use std::cell::RefCell;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::OnceLock;
use std::{env, panic};

use anyhow::Context;
use clap::ColorChoice;
use rethrow_core::diagnostic::Colour;

const BUFFER_BYTES: usize = 32 << 10;

static CHOICE: OnceLock<ColorChoice> = OnceLock::new();

thread_local! {
    static OUTPUT: RefCell<BufWriter<Stdout>> = RefCell::new(open_output());
}

/// A terminal gets only the standard library's own buffer, which holds one line.
fn open_output() -> BufWriter<Stdout> {
    let stdout = io::stdout();
    let capacity = if stdout.is_terminal() {
        0
    } else {
        BUFFER_BYTES
    };
    BufWriter::with_capacity(capacity, stdout)
}

pub fn set_up(choice: ColorChoice) {
    CHOICE.get_or_init(|| choice);
    // Not even a bug may lose what a script has printed.
    let report_panic = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        flush_unless_busy();
        report_panic(info);
    }));
}

/// Writes to standard output.
pub fn write(bytes: &[u8]) -> io::Result<()> {
    OUTPUT.with_borrow_mut(|output| output.write_all(bytes))
}

pub fn flush() -> io::Result<()> {
    OUTPUT.with_borrow_mut(Write::flush)
}

/// Writes a command's own result to standard output.
pub fn print(text: &str) -> anyhow::Result<()> {
    write(text.as_bytes()).context(CANNOT_WRITE)
}

/// Sends all that is buffered, as every command must before it ends.
pub fn finish() -> anyhow::Result<()> {
    flush().context(CANNOT_WRITE)
}

const CANNOT_WRITE: &str = "cannot write to standard output";

/// Writes to standard error, after all that was printed before.
pub fn tell(text: &str) {
    // Output that cannot be flushed stays buffered, so `finish` meets the error again. There is
    // nowhere to report a failure of standard error itself.
    _ = flush();
    _ = io::stderr().write_all(text.as_bytes());
}

/// As [`tell`], for a caller that may have interrupted a write.
pub fn tell_in_emergency(text: &str) {
    flush_unless_busy();
    _ = io::stderr().write_all(text.as_bytes());
}

fn flush_unless_busy() {
    _ = OUTPUT.try_with(|output| output.try_borrow_mut().map(|mut it| it.flush()));
}

/// Whether standard error takes colour.
pub fn colour() -> Colour {
    colour_for(&io::stderr())
}

pub fn colour_for(stream: &impl IsTerminal) -> Colour {
    let is_wanted = match CHOICE.get() {
        Some(ColorChoice::Always) => true,
        Some(ColorChoice::Never) => false,
        Some(ColorChoice::Auto) | None => {
            stream.is_terminal()
                && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                && env::var_os("TERM").is_none_or(|name| name != "dumb")
        }
    };
    if is_wanted { Colour::On } else { Colour::Off }
}

/// Moves off a line that the script left unfinished, if one terminal shows both streams.
pub fn start_line(column: usize) {
    if column > 0 && io::stdout().is_terminal() && io::stderr().is_terminal() {
        tell("\n");
    }
}
