//! Standard input, read without ever waiting long, so that limits and Ctrl-C hold at a prompt.

use std::io::{self, Read};

use super::console;
use super::lines::Lines;

/// No smaller than the standard library's own buffer, which is then bypassed and stays empty.
const BUFFER_BYTES: usize = 16 << 10;
const LONGEST_LINE: usize = 1 << 30;

#[derive(Default)]
pub struct Input {
    lines: Lines,
    failure: Option<io::Error>,
}

impl Input {
    /// As `Host::wait_for_line`.
    pub fn wait_for_line(&mut self) -> bool {
        if !self.can_answer() {
            self.failure = self.read_some().err();
        }
        self.can_answer()
    }

    /// As `Host::read_line`.
    pub fn read_line(&mut self) -> io::Result<Vec<u8>> {
        while !self.wait_for_line() {}
        match self.failure.take() {
            Some(error) => Err(error),
            None => Ok(self.lines.take().unwrap_or_default()),
        }
    }

    fn can_answer(&self) -> bool {
        self.lines.has_line() || self.failure.is_some()
    }

    fn read_some(&mut self) -> io::Result<()> {
        // The prompt must show. If it cannot, the error comes again with the next flush.
        _ = console::flush();
        if arrives_soon() {
            let mut buffer = [0; BUFFER_BYTES];
            let length = io::stdin().read(&mut buffer)?;
            self.lines.feed(&buffer[..length]);
        }
        if self.lines.drop_longer_than(LONGEST_LINE) {
            return Err(io::Error::other("a line of input is too long"));
        }
        Ok(())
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
