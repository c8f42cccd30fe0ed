//! Standard input, read without ever waiting long, so that limits and Ctrl-C hold at a prompt.

use std::io::{self, BufRead, BufReader, Stdin};

use super::console;

/// No smaller than the standard library's own buffer, which is then bypassed and stays empty.
const BUFFER_BYTES: usize = 64 << 10;
const LONGEST_LINE: usize = 1 << 30;

pub struct Input {
    reader: BufReader<Stdin>,
    /// The start of a line whose end has not come yet.
    partial: Vec<u8>,
    ready: Option<io::Result<Vec<u8>>>,
}

impl Input {
    pub fn new() -> Self {
        Self {
            reader: BufReader::with_capacity(BUFFER_BYTES, io::stdin()),
            partial: Vec::new(),
            ready: None,
        }
    }

    /// As `Host::wait_for_line`.
    pub fn wait_for_line(&mut self) -> bool {
        if self.ready.is_none() {
            self.ready = self.read_some().transpose();
        }
        self.ready.is_some()
    }

    /// As `Host::read_line`.
    pub fn read_line(&mut self) -> io::Result<Vec<u8>> {
        loop {
            if let Some(line) = self.ready.take() {
                return line;
            }
            self.wait_for_line();
        }
    }

    /// Takes what has arrived, and gives the line if that completes it.
    fn read_some(&mut self) -> io::Result<Option<Vec<u8>>> {
        if self.reader.buffer().is_empty() {
            // The prompt must show. If it cannot, the error comes again with the next flush.
            _ = console::flush();
            if !arrives_soon() {
                return Ok(None);
            }
        }
        let taken = self
            .reader
            .fill_buf()?
            .read_until(b'\n', &mut self.partial)?;
        self.reader.consume(taken);
        if self.partial.len() > LONGEST_LINE {
            self.partial = Vec::new();
            return Err(io::Error::other("a line of input is too long"));
        }
        let is_whole = taken == 0 || self.partial.ends_with(b"\n");
        Ok(is_whole.then(|| std::mem::take(&mut self.partial)))
    }
}

#[cfg(unix)]
fn arrives_soon() -> bool {
    use std::os::fd::AsFd;

    use nix::errno::Errno;
    use nix::poll::{PollFd, PollFlags, poll};

    const PATIENCE_MS: u8 = 50;
    let stdin = io::stdin();
    let mut watched = [PollFd::new(stdin.as_fd(), PollFlags::POLLIN)];
    !matches!(poll(&mut watched, PATIENCE_MS), Ok(0) | Err(Errno::EINTR))
}

#[cfg(not(unix))]
fn arrives_soon() -> bool {
    true
}
