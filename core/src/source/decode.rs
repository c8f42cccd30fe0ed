//! Turns files as editors save them into plain text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file is looked at to tell UTF-16 or binary data from other text.
const SAMPLE_BYTES: usize = 4096;
const CTRL_Z: char = '\x1a';

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("this is a binary file, not a script")]
    Binary,
}

/// The text of a script, with `\n` line ends. A `#!` line is blanked, so that it still counts.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let mut text = decode_data(bytes)?;
    if text.starts_with("#!") {
        let line_end = text.find('\n').unwrap_or(text.len());
        text.drain(..line_end);
    }
    Ok(text)
}

/// The text of a data file, with `\n` line ends and no byte-order mark or final Ctrl-Z.
pub fn decode_data(bytes: &[u8]) -> Result<String, DecodeError> {
    let mut text = decode_text(bytes)?;
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text)
}

/// [`decode_data`], but with the line ends as they were saved.
pub fn decode_text(bytes: &[u8]) -> Result<String, DecodeError> {
    let mut text = to_utf8(bytes);
    if is_binary(&text) {
        return Err(DecodeError::Binary);
    }
    let content = text.trim_end_matches(['\r', '\n']);
    if content.ends_with(CTRL_Z) {
        text.truncate(content.trim_end_matches(CTRL_Z).len());
    }
    Ok(text)
}

fn to_utf8(bytes: &[u8]) -> String {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let encoding = match marked.or_else(|| unmarked_utf16(bytes)) {
        Some(encoding) => encoding,
        None => match std::str::from_utf8(bytes) {
            Ok(text) => return text.to_owned(),
            Err(_) if is_mostly_utf8(bytes) => return mend_utf8(bytes),
            Err(_) => WINDOWS_1252,
        },
    };
    encoding.decode_with_bom_removal(bytes).0.into_owned()
}

/// Windows-1252 seldom holds a valid sequence by chance, and all but never more than invalid ones.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|it| !it.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    valid > invalid
}

/// Reads only the stray bytes as Windows-1252, as an old editor that added a line would mean them.
fn mend_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// Scripts are mostly ASCII, so in UTF-16 most units have one zero byte, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let mostly_zero_at = |side: usize| {
        let units = sample.chunks_exact(2);
        let zeros = units.filter(|unit| unit[side] == 0 && unit[1 - side] != 0);
        zeros.count() * 4 > sample.len()
    };
    if mostly_zero_at(1) {
        Some(UTF_16LE)
    } else if mostly_zero_at(0) {
        Some(UTF_16BE)
    } else {
        None
    }
}

fn is_binary(text: &str) -> bool {
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let is_odd = |c: &char| c.is_control() && !c.is_whitespace() && !matches!(*c, '\x1b' | CTRL_Z);
    let odd = sample.chars().filter(is_odd).count();
    sample.contains('\0') || (odd > 4 && odd * 20 > sample.len())
}
