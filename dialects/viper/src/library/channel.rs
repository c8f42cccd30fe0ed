//! One open file. Reading is buffered; writing is not, so a failure traps at its own statement and
//! nothing is left to flush, however the run ends.

use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;

use rethrow_core::exception::{FaultKind, Outcome, Raise, fault};
use rethrow_core::host::{OpenFile, OpenMode};
use rethrow_core::source;
use rethrow_core::vm::Vm;

const BUFFER_BYTES: usize = 64 << 10;

/// Numbered as Viper IL numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileMode {
    Input,
    Output,
    Append,
    Binary,
    Random,
}

pub(crate) struct Channel {
    file: BufReader<Box<dyn OpenFile>>,
    mode: FileMode,
}

impl FileMode {
    pub fn numbered(number: i64) -> Option<Self> {
        let all = [
            Self::Input,
            Self::Output,
            Self::Append,
            Self::Binary,
            Self::Random,
        ];
        all.into_iter().find(|mode| *mode as i64 == number)
    }

    fn access(self) -> OpenMode {
        match self {
            Self::Input => OpenMode::READ,
            Self::Output => OpenMode::REPLACE,
            Self::Append => OpenMode::APPEND,
            Self::Binary | Self::Random => OpenMode {
                write: true,
                create: true,
                ..OpenMode::READ
            },
        }
    }
}

impl Channel {
    pub fn open(vm: &mut Vm, path: &Path, mode: FileMode) -> Outcome<Self> {
        let opened = vm.host().files().open(path, mode.access());
        let mut file = opened.map_err(|error| {
            let message = format!("cannot open `{}`: {error}", path.display());
            fault(FaultKind::of_io(&error), message)
        })?;
        if mode == FileMode::Append {
            // A pipe has no end to go to, and needs none.
            file.seek(SeekFrom::End(0)).ok();
        }
        let file = BufReader::with_capacity(BUFFER_BYTES, file);
        Ok(Self { file, mode })
    }

    /// Makes a file that an editor saved read as UTF-8 with LF line ends. One that starts as plain
    /// ASCII is read as it lies, and so is a pipe, a device or binary data.
    pub fn decode(&mut self, vm: &mut Vm) -> Outcome<()> {
        let Ok(size) = self.size() else {
            return Ok(());
        };
        let is_plain = |byte: &u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
        if self.file.fill_buf().map_err(failed)?.iter().all(is_plain) || size == 0 {
            return Ok(());
        }
        vm.reserve(usize::try_from(size).unwrap_or(usize::MAX))?;
        let mut bytes = Vec::new();
        self.file
            .by_ref()
            .take(size)
            .read_to_end(&mut bytes)
            .map_err(failed)?;
        let content = source::decode_data(&bytes).map_or(bytes, String::into_bytes);
        self.file = BufReader::new(Box::new(Cursor::new(content)));
        Ok(())
    }

    /// The next line, with its line end if it has one.
    pub fn read_line(&mut self, vm: &mut Vm) -> Outcome<Vec<u8>> {
        if !self.mode.access().read {
            return Err(fault(FaultKind::Io, "the channel is open only for writing"));
        }
        let mut line = Vec::new();
        while line.last() != Some(&b'\n') {
            // A line may be endless, so each piece is as long as all before it, and is asked for.
            let piece = line.len().max(BUFFER_BYTES);
            vm.reserve(line.len() * 2)?;
            let mut reader = self.file.by_ref().take(piece as u64);
            if reader.read_until(b'\n', &mut line).map_err(failed)? == 0 {
                break;
            }
        }
        if line.is_empty() {
            return Err(fault(FaultKind::EndOfFile, "the file has no more lines"));
        }
        Ok(line)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Outcome<()> {
        if self.mode == FileMode::Input {
            return Err(fault(FaultKind::Io, "the channel is open only for reading"));
        }
        if !self.file.buffer().is_empty() {
            let position = self.position()?;
            self.seek(position)?;
        }
        self.file.get_mut().write_all(bytes).map_err(failed)
    }

    pub fn seek(&mut self, position: u64) -> Outcome<()> {
        self.file
            .seek(SeekFrom::Start(position))
            .map(drop)
            .map_err(failed)
    }

    pub fn position(&mut self) -> Outcome<u64> {
        self.file.stream_position().map_err(failed)
    }

    pub fn size(&mut self) -> Outcome<u64> {
        let file = self.file.get_mut();
        let position = file.stream_position().map_err(failed)?;
        let size = file.seek(SeekFrom::End(0)).map_err(failed)?;
        file.seek(SeekFrom::Start(position)).map_err(failed)?;
        Ok(size)
    }

    pub fn is_at_end(&mut self) -> Outcome<bool> {
        if self.mode.access().read {
            return Ok(self.file.fill_buf().map_err(failed)?.is_empty());
        }
        Ok(self.position()? >= self.size()?)
    }
}

fn failed(error: io::Error) -> Raise {
    fault(FaultKind::Io, error.to_string())
}
