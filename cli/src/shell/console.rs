//! Standard output and standard error. All that a command prints goes through here, so the two
//! stay in order though only one is buffered.

use std::cell::{Cell, RefCell};
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::OnceLock;
use std::{env, panic};

use anstyle::Style;
use anyhow::Context;
use clap::ColorChoice;
use rethrow_core::diagnostic::Colour;

const BUFFER_BYTES: usize = 32 << 10;
const CANNOT_WRITE: &str = "cannot write to standard output";

static CHOICE: OnceLock<ColorChoice> = OnceLock::new();

thread_local! {
    static OUTPUT: RefCell<BufWriter<Stdout>> = RefCell::new(open_output());
    static IS_MID_LINE: Cell<bool> = const { Cell::new(false) };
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
    if let Some(&last) = bytes.last() {
        IS_MID_LINE.set(last != b'\n');
    }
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

pub fn paint(text: &str, style: Style, colour: Colour) -> String {
    match colour {
        Colour::On => format!("{style}{text}{style:#}"),
        Colour::Off => text.into(),
    }
}

/// Whether standard output has begun a line and not ended it.
pub fn is_mid_line() -> bool {
    IS_MID_LINE.get()
}

/// Moves a terminal off a line that the script began, or on which it has echoed Ctrl-C.
pub fn start_line(follows_ctrl_c: bool) {
    let is_begun = follows_ctrl_c || (is_mid_line() && io::stdout().is_terminal());
    if is_begun && io::stderr().is_terminal() {
        tell("\n");
        if io::stdout().is_terminal() {
            IS_MID_LINE.set(false);
        }
    }
}
