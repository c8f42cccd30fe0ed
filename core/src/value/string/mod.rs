//! Shared text that remembers its hash and its length in characters.

mod milestones;
mod prefix;

use std::borrow::Borrow;
use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::{Deref, Range};
use std::rc::Rc;
use std::sync::LazyLock;

use compact_str::CompactString;
use foldhash::fast::RandomState;

use prefix::Prefix;

pub(super) static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::default);

/// Setting this bit in every byte makes a capital letter hash as the small one.
const CASE_BITS: u64 = 0x2020_2020_2020_2020;
const NOT_YET: u32 = 0;
/// A text of this many bytes is worth an effort not to copy or scan it.
const LONG: usize = 256;

/// Text of up to 24 bytes takes a single allocation.
#[derive(Clone, Default)]
pub struct Str(Rc<Text>);

#[derive(Default)]
struct Text {
    content: Content,
    hash: Cell<u32>,
    characters: Cell<u32>,
}

enum Content {
    Short(CompactString),
    Long(Prefix),
}

const _: () = assert!(size_of::<Content>() == size_of::<CompactString>());

impl Str {
    #[inline]
    fn new(content: Content, characters: u32) -> Self {
        Self(Rc::new(Text {
            content,
            hash: Cell::new(NOT_YET),
            characters: Cell::new(characters),
        }))
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0.content {
            Content::Short(text) => text,
            Content::Long(prefix) => prefix.as_str(),
        }
    }

    /// The two texts joined.
    pub fn joined(left: &str, right: &str) -> Self {
        let length = left.len() + right.len();
        if length >= LONG {
            return [left, right].concat().into();
        }
        let mut text = CompactString::with_capacity(length);
        text.push_str(left);
        text.push_str(right);
        Self::new(Content::Short(text), NOT_YET)
    }

    /// As [`Str::joined`], but a long text is seldom copied, so that building one is linear.
    #[inline]
    pub(crate) fn appended(&self, tail: &str) -> Self {
        match &self.0.content {
            Content::Short(text) => Self::joined(text, tail),
            Content::Long(prefix) => Self::new(
                Content::Long(prefix.appended(tail)),
                self.count_after_edit(0..0, tail),
            ),
        }
    }

    /// As [`Str::appended`], in place if nothing else holds this text.
    #[inline]
    pub(crate) fn push_str(&mut self, tail: &str) {
        let characters = self.count_after_edit(0..0, tail);
        match Rc::get_mut(&mut self.0).map(|text| &mut text.content) {
            Some(Content::Short(text)) if text.len() + tail.len() < LONG => text.push_str(tail),
            Some(Content::Long(prefix)) => prefix.push_str(tail),
            _ => *self = self.appended(tail),
        }
        self.note_edit(characters);
    }

    /// How many bytes are written to append this many.
    #[inline]
    pub(crate) fn cost_of_appending(&self, more: usize) -> usize {
        match &self.0.content {
            Content::Long(prefix) if prefix.room() >= Some(more) => more,
            _ => self.len() + more,
        }
    }

    /// Replaces these bytes, in place if nothing else holds this text.
    pub(crate) fn replace_range(&mut self, range: Range<usize>, middle: &str) {
        let characters = self.count_after_edit(range.clone(), middle);
        let is_done = match Rc::get_mut(&mut self.0).map(|text| &mut text.content) {
            Some(Content::Short(text)) if text.len() + middle.len() < LONG => {
                text.replace_range(range.clone(), middle);
                true
            }
            Some(Content::Long(prefix)) => prefix.replace_range(range.clone(), middle),
            _ => false,
        };
        if !is_done {
            *self = [&self[..range.start], middle, &self[range.end..]]
                .concat()
                .into();
        }
        self.note_edit(characters);
    }

    /// How many bytes are written to replace these with `middle` others.
    pub(crate) fn cost_of_replacing(&self, range: &Range<usize>, middle: usize) -> usize {
        let is_own = !self.is_shared() && self.prefix().is_some_and(|it| !it.is_shared());
        if !is_own {
            middle + self.len() - range.len()
        } else if range.len() == middle {
            middle
        } else {
            middle + self.len() - range.end
        }
    }

    /// Keeps a count that is known up to date, so that it is never made afresh.
    #[inline]
    fn count_after_edit(&self, removed: Range<usize>, added: &str) -> u32 {
        match self.0.characters.get() {
            NOT_YET => NOT_YET,
            known => known - self[removed].chars().count() as u32 + added.chars().count() as u32,
        }
    }

    #[inline]
    fn note_edit(&self, characters: u32) {
        self.0.hash.set(NOT_YET);
        self.0.characters.set(characters);
    }

    #[inline]
    fn prefix(&self) -> Option<&Prefix> {
        match &self.0.content {
            Content::Short(_) => None,
            Content::Long(prefix) => Some(prefix),
        }
    }

    #[inline]
    pub(crate) fn is_long(&self) -> bool {
        self.prefix().is_some()
    }

    /// Counted once, then remembered.
    #[inline]
    pub fn char_count(&self) -> usize {
        if self.0.characters.get() == NOT_YET {
            let count = if self.as_str().is_ascii() {
                self.len()
            } else {
                self.chars().count()
            };
            self.0.characters.set(count as u32);
        }
        self.0.characters.get() as usize
    }

    /// Where the character of this index starts, or the length if there is none.
    pub fn byte_offset(&self, index: usize) -> usize {
        if self.char_count() == self.len() {
            return index.min(self.len());
        }
        if index >= self.char_count() {
            return self.len();
        }
        match self.prefix() {
            Some(prefix) => prefix.milestones().byte_offset(self, index),
            None => milestones::scan(self, index),
        }
    }

    /// The index of the character that starts at this offset.
    fn char_index(&self, offset: usize) -> usize {
        match self.prefix() {
            _ if self.char_count() == self.len() => offset,
            Some(prefix) => prefix.milestones().char_index(self, offset),
            None => self[..offset].chars().count(),
        }
    }

    pub fn char_at(&self, index: usize) -> Option<char> {
        self[self.byte_offset(index)..].chars().next()
    }

    /// Up to `count` characters from the 0-based `start`.
    pub fn substring(&self, start: usize, count: usize) -> &str {
        &self[self.byte_offset(start)..self.byte_offset(start.saturating_add(count))]
    }

    /// Up to `count` characters from the end.
    pub fn last_chars(&self, count: usize) -> &str {
        self.substring(self.char_count().saturating_sub(count), count)
    }

    /// The character index of the first `needle` at or after the 0-based `start`.
    pub(crate) fn find_from(&self, start: usize, needle: &str) -> Option<usize> {
        let from = self.byte_offset(start);
        let found = self[from..].find(needle)?;
        Some(self.char_index(from + found))
    }

    #[inline]
    pub(crate) fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    #[inline]
    pub(crate) fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    #[inline]
    pub(super) fn key_hash(&self) -> u32 {
        if self.0.hash.get() == NOT_YET {
            self.0.hash.set(key_hash(self));
        }
        self.0.hash.get()
    }
}

/// A hash that ignores ASCII case, so that one remembered hash serves both kinds of map.
pub(super) fn key_hash(text: &str) -> u32 {
    let mut hasher = HASHER.build_hasher();
    let (words, rest) = text.as_bytes().as_chunks::<8>();
    for word in words {
        hasher.write_u64(u64::from_le_bytes(*word) | CASE_BITS);
    }
    let last = rest
        .iter()
        .fold(0, |word, byte| word << 8 | u64::from(*byte));
    hasher.write_u64((last | CASE_BITS) ^ (text.len() as u64) << 56);
    (hasher.finish() as u32).max(NOT_YET + 1)
}

impl Deref for Str {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl Borrow<str> for Str {
    fn borrow(&self) -> &str {
        self
    }
}

impl Default for Content {
    fn default() -> Self {
        Self::Short(CompactString::default())
    }
}

impl From<&str> for Str {
    #[inline]
    fn from(text: &str) -> Self {
        if text.len() >= LONG {
            return text.to_owned().into();
        }
        Self::new(Content::Short(text.into()), NOT_YET)
    }
}

impl From<String> for Str {
    fn from(text: String) -> Self {
        let content = match text.len() {
            ..LONG => Content::Short(text.into()),
            _ => Content::Long(Prefix::new(text)),
        };
        Self::new(content, NOT_YET)
    }
}

impl From<char> for Str {
    fn from(character: char) -> Self {
        Self::from(&*character.encode_utf8(&mut [0; 4]))
    }
}

impl PartialEq for Str {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.is(other) || self.as_str() == other.as_str()
    }
}

impl Eq for Str {}

impl PartialOrd for Str {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Str {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl Hash for Str {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Display for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.as_str(), f)
    }
}

impl fmt::Debug for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

#[cfg(test)]
mod tests {
    use super::Str;

    /// Each text is checked after all the edits, so an edit that reaches another's bytes shows.
    #[test]
    fn texts_that_share_a_buffer_stay_as_they_were() {
        let mut chance = fastrand::Rng::with_seed(1);
        let mut texts = vec![(Str::default(), String::new())];
        for _ in 0..3000 {
            let newest = texts.len() - 1;
            let chosen = newest.saturating_sub(chance.usize(..8) / 6);
            if chance.bool() {
                texts.push(texts[chosen].clone());
            }
            let (text, plain) = texts.last_mut().expect("there is always one");
            let piece = ["a", "é", "€𝄞", "plain text", ""][chance.usize(..5)];
            let index = chance.usize(..=text.char_count());
            let start = text.byte_offset(index);
            assert_eq!(plain[..start].chars().count(), index);
            assert_eq!(text.char_index(start), index);
            if chance.usize(..4) == 0 {
                let range = start..text.byte_offset(index + chance.usize(..3));
                text.replace_range(range.clone(), piece);
                plain.replace_range(range, piece);
            } else {
                text.push_str(piece);
                plain.push_str(piece);
            }
        }
        for (text, plain) in &texts {
            assert_eq!(text.as_str(), plain);
            assert_eq!(text.char_count(), plain.chars().count());
        }
        assert!(texts[texts.len() / 2].0.is_long());
    }
}
