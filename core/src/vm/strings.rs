//! The work on strings that every library does, within the limits.

use std::ops::Range;

use super::Vm;
use crate::exception::Outcome;
use crate::value::{Str, Value};

impl Vm {
    #[inline]
    pub fn copy_text(&mut self, text: &str) -> Outcome<Value> {
        self.reserve(text.len())?;
        Ok(text.into())
    }

    /// For a conversion whose result is about as long as the text, such as a change of case.
    pub fn convert_text(&mut self, text: &str, convert: fn(&str) -> String) -> Outcome<Value> {
        self.reserve(text.len())?;
        Ok(convert(text).into())
    }

    pub fn repeat_text(&mut self, text: &str, times: usize) -> Outcome<Str> {
        self.reserve(text.len().saturating_mul(times))?;
        Ok(text.repeat(times).into())
    }

    /// The text with each `old` replaced.
    pub fn replace_text(&mut self, text: &str, old: &str, new: &str) -> Outcome<Str> {
        let growth = match new.len().saturating_sub(old.len()) {
            0 => 0,
            each => text.matches(old).count().saturating_mul(each),
        };
        self.reserve(text.len().saturating_add(growth))?;
        Ok(text.replace(old, new).into())
    }

    /// The character index of the first `needle` at or after the 0-based `start`.
    pub fn find_text(&mut self, text: &Str, start: usize, needle: &str) -> Outcome<Option<usize>> {
        let found = text.find_from(start, needle);
        let end = found.unwrap_or_else(|| text.char_count());
        self.spend(end.saturating_sub(start) + needle.len())?;
        Ok(found)
    }

    /// The two texts joined. Doing so again and again to the result takes linear time.
    #[inline]
    pub fn join_text(&mut self, head: &Str, tail: &str) -> Outcome<Str> {
        self.reserve(head.cost_of_appending(tail.len()))?;
        Ok(head.appended(tail))
    }

    /// As [`Vm::join_text`], in place.
    #[inline]
    pub fn extend_text(&mut self, head: &mut Str, tail: &str) -> Outcome<()> {
        self.reserve(head.cost_of_appending(tail.len()))?;
        head.push_str(tail);
        Ok(())
    }

    /// Replaces these bytes of a text.
    pub fn edit_text(&mut self, text: &mut Str, bytes: Range<usize>, middle: &str) -> Outcome<()> {
        self.reserve_growth::<u8>(text.len(), middle.len().saturating_sub(bytes.len()))?;
        self.reserve(text.cost_of_replacing(&bytes, middle.len()))?;
        text.replace_range(bytes, middle);
        Ok(())
    }

    /// Appends to a text whose final length is not known in advance.
    #[inline]
    pub fn push_text(&mut self, text: &mut String, tail: &str) -> Outcome<()> {
        if text.capacity() - text.len() < tail.len() {
            self.reserve(text.len() + tail.len())?;
        }
        text.push_str(tail);
        Ok(())
    }
}
