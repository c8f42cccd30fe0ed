//! Output that is kept for the embedder to read.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A buffer to give to [`Engine::output`](crate::Engine::output). Its clones share it.
///
/// ```
/// use rethrow::{Capture, Dialect, Engine};
///
/// let output = Capture::new();
/// let engine = Engine::new(Dialect::BASIL).output(output.clone());
/// engine.compile("hello.basil", r#"PRINTLN "hello""#)?.run()?;
/// assert_eq!(output.take(), "hello\n");
/// # Ok::<(), rethrow::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Capture(Arc<Mutex<Vec<u8>>>);

impl Capture {
    /// An empty buffer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Removes and returns what has been written. Bytes that are not UTF-8 become U+FFFD.
    pub fn take(&self) -> String {
        let bytes = std::mem::take(&mut *self.bytes());
        String::from_utf8_lossy(&bytes).into_owned()
    }

    fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
