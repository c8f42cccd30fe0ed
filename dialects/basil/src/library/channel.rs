//! An open file. Reads are buffered, and writes are not.

use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom, Write};

use rethrow_core::host::{OpenFile, OpenMode};

use super::files::{Changes, as_text};

const BUFFER_BYTES: usize = 4096;
/// A larger file is read as UTF-8 without a look at how it was saved.
const LARGEST_INSPECTED: u64 = 16 << 20;

pub(super) struct Channel {
    reader: BufReader<Box<dyn OpenFile>>,
    pub mode: OpenMode,
    line_end: u8,
    buffered_at: Changes,
}

impl Channel {
    pub fn new(file: Box<dyn OpenFile>, mode: OpenMode, now: Changes) -> Self {
        let reader = BufReader::with_capacity(BUFFER_BYTES, file);
        Self {
            reader,
            mode,
            line_end: b'\n',
            buffered_at: now,
        }
    }

    /// If this is text that an editor saved in some other way, reads it as the plain file from now
    /// on. Gives how many bytes it looked at.
    pub fn adapt_to_text(&mut self) -> io::Result<usize> {
        let file = self.reader.get_mut();
        let Ok(length) = file.seek(SeekFrom::End(0)) else {
            return Ok(0);
        };
        file.rewind()?;
        if length > LARGEST_INSPECTED {
            return Ok(0);
        }
        let mut bytes = Vec::new();
        file.take(length).read_to_end(&mut bytes)?;
        file.rewind()?;
        if let Some(text) = as_text(&bytes) {
            if !text.contains('\n') && text.contains('\r') {
                self.line_end = b'\r';
            }
            if text.as_bytes() != bytes {
                *file = Box::new(Cursor::new(text.into_bytes()));
            }
        }
        Ok(bytes.len())
    }

    /// Forgets what was read ahead, if a file has changed since.
    pub fn catch_up(&mut self, now: Changes) {
        if std::mem::replace(&mut self.buffered_at, now) != now {
            // A pipe cannot go back, and what was read from it cannot have changed.
            let _ = self.drop_buffer();
        }
    }

    pub fn is_at_end(&mut self) -> io::Result<bool> {
        Ok(self.reader.fill_buf()?.is_empty())
    }

    pub fn position(&mut self) -> io::Result<u64> {
        self.reader.stream_position()
    }

    pub fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.reader.seek(to)
    }

    /// Appends at most `most` bytes, stopping after a line end if asked. Gives whether there may be
    /// more to append, so that the caller can keep a long read within the limits.
    pub fn read_some(
        &mut self,
        bytes: &mut Vec<u8>,
        most: usize,
        one_line: bool,
    ) -> io::Result<bool> {
        let available = self.reader.fill_buf()?;
        let available = &available[..available.len().min(most)];
        let line_end = available
            .iter()
            .position(|byte| one_line && *byte == self.line_end);
        let taken = line_end.map_or(available.len(), |at| at + 1);
        bytes.extend_from_slice(&available[..line_end.unwrap_or(taken)]);
        if line_end.is_some() {
            bytes.pop_if(|last| *last == b'\r');
        }
        self.reader.consume(taken);
        Ok(taken > 0 && line_end.is_none())
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.drop_buffer()?;
        self.reader.get_mut().write_all(bytes)
    }

    fn drop_buffer(&mut self) -> io::Result<()> {
        if !self.reader.buffer().is_empty() {
            let position = self.position()?;
            self.seek(SeekFrom::Start(position))?;
        }
        Ok(())
    }
}
