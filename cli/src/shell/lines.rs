//! Cuts input into lines of UTF-8 as it arrives, since it may be a file that any editor saved.

use std::collections::VecDeque;
use std::mem;

use encoding_rs::{Decoder, Encoding, UTF_8, WINDOWS_1252};

const CTRL_Z: u8 = 0x1a;

#[derive(Default)]
pub struct Lines {
    has_begun: bool,
    utf16: Option<Decoder>,
    /// The last line ended in CR, so an LF that comes next is still its end.
    follows_return: bool,
    /// The start of a line whose end has not come yet.
    partial: Vec<u8>,
    whole: VecDeque<Vec<u8>>,
}

impl Lines {
    /// Takes the next piece of the input. An empty one is its end, which finishes a last line.
    pub fn feed(&mut self, mut bytes: &[u8]) {
        if bytes.is_empty() {
            self.partial.pop_if(|byte| *byte == CTRL_Z);
            return self.finish_line();
        }
        if !mem::replace(&mut self.has_begun, true)
            && let Some((encoding, mark)) = Encoding::for_bom(bytes)
        {
            bytes = &bytes[mark..];
            self.utf16 = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        }
        let Some(decoder) = &mut self.utf16 else {
            return self.cut(bytes);
        };
        let room = decoder.max_utf8_buffer_length(bytes.len());
        let mut text = String::with_capacity(room.unwrap_or_default());
        // With that much room it takes every byte.
        _ = decoder.decode_to_string(bytes, &mut text, false);
        self.cut(text.as_bytes());
    }

    /// It ends in LF, unless it is the last. It is empty at the end of the input.
    pub fn take(&mut self) -> Option<Vec<u8>> {
        self.whole.pop_front()
    }

    pub fn has_line(&self) -> bool {
        !self.whole.is_empty()
    }

    /// Drops a line that has grown longer than this without an end, and tells whether it did.
    pub fn drop_longer_than(&mut self, bytes: usize) -> bool {
        let is_longer = self.partial.len() > bytes;
        if is_longer {
            self.partial = Vec::new();
        }
        is_longer
    }

    fn cut(&mut self, text: &[u8]) {
        for piece in text.split_inclusive(|byte| matches!(byte, b'\r' | b'\n')) {
            let follows_return = mem::replace(&mut self.follows_return, piece.ends_with(b"\r"));
            match piece {
                b"\n" if follows_return => {}
                [start @ .., b'\r' | b'\n'] => {
                    self.partial.reserve(piece.len());
                    self.partial.extend(start);
                    self.partial.push(b'\n');
                    self.finish_line();
                }
                _ => self.partial.extend(piece),
            }
        }
    }

    fn finish_line(&mut self) {
        let mut line = mem::take(&mut self.partial);
        if str::from_utf8(&line).is_err() {
            let (text, _) = WINDOWS_1252.decode_without_bom_handling(&line);
            line = text.into_owned().into_bytes();
        }
        self.whole.push_back(line);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines_of(pieces: &[&[u8]]) -> Vec<String> {
        let mut lines = Lines::default();
        pieces.iter().for_each(|piece| lines.feed(piece));
        lines.feed(b"");
        let taken = std::iter::from_fn(|| lines.take());
        taken.map(|it| String::from_utf8(it).unwrap()).collect()
    }

    #[test]
    fn a_line_end_or_a_character_may_be_cut_in_two() {
        assert_eq!(
            lines_of(&[b"a\r", b"\n\n\xc3", b"\xa9"]),
            ["a\n", "\n", "é"]
        );
        assert_eq!(lines_of(&[b"\xff\xfe\xe9", b"\0\r\0"]), ["é\n", ""]);
    }
}
