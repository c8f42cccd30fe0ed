//! Shared text that remembers its hash and its length in characters.

use std::borrow::Borrow;
use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;
use std::sync::LazyLock;

use compact_str::CompactString;
use foldhash::fast::RandomState;

pub(super) static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::default);

/// Setting this bit in every byte makes a capital letter hash as the small one.
const CASE_BITS: u64 = 0x2020_2020_2020_2020;
const NOT_YET: u32 = 0;
const WORTH_A_BOOKMARK: usize = 64;

thread_local! {
    /// The character last found far into a text that is not ASCII, by index and offset. Starting
    /// from there keeps a walk through the text linear.
    static BOOKMARK: RefCell<Option<(Str, usize, usize)>> = const { RefCell::new(None) };
}

/// Text of up to 24 bytes takes a single allocation.
#[derive(Clone, Default)]
pub struct Str(Rc<Text>);

#[derive(Default)]
struct Text {
    content: CompactString,
    hash: Cell<u32>,
    characters: Cell<u32>,
}

impl Str {
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.0.content
    }

    /// The two texts joined.
    pub fn joined(left: &str, right: &str) -> Self {
        let mut content = CompactString::with_capacity(left.len() + right.len());
        content.push_str(left);
        content.push_str(right);
        content.into()
    }

    /// Appends in place if nothing else holds this text, so that building a string is linear.
    #[inline]
    pub fn push_str(&mut self, tail: &str) {
        let Some(text) = Rc::get_mut(&mut self.0) else {
            *self = Self::joined(self, tail);
            return;
        };
        text.content.push_str(tail);
        text.hash.set(NOT_YET);
        if text.characters.get() != NOT_YET {
            *text.characters.get_mut() += tail.chars().count() as u32;
        }
    }

    /// Keeps this many bytes, in place if nothing else holds this text.
    pub fn truncate(&mut self, length: usize) {
        let Some(text) = Rc::get_mut(&mut self.0) else {
            *self = self[..length].into();
            return;
        };
        if text.characters.get() != NOT_YET {
            *text.characters.get_mut() -= text.content[length..].chars().count() as u32;
        }
        text.content.truncate(length);
        text.hash.set(NOT_YET);
    }

    /// Counted once, then remembered.
    #[inline]
    pub fn char_count(&self) -> usize {
        if self.0.characters.get() == NOT_YET {
            let count = match self.as_str().is_ascii() {
                true => self.len(),
                false => self.chars().count(),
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
        let (known, from) = self.bookmark();
        let found = match index.checked_sub(known) {
            Some(ahead) => self[from..]
                .char_indices()
                .nth(ahead)
                .map(|(at, _)| from + at),
            None if index < known / 2 => self.char_indices().nth(index).map(|(at, _)| at),
            None => self[..from]
                .char_indices()
                .nth_back(known - index - 1)
                .map(|(at, _)| at),
        };
        let offset = found.unwrap_or(self.len());
        self.set_bookmark(index, offset);
        offset
    }

    /// The index of the character that starts at this offset.
    pub fn char_index(&self, offset: usize) -> usize {
        if self.char_count() == self.len() {
            return offset;
        }
        let (known, from) = self.bookmark();
        let index = match offset >= from {
            true => known + self[from..offset].chars().count(),
            false => known - self[offset..from].chars().count(),
        };
        self.set_bookmark(index, offset);
        index
    }

    /// A character whose index and offset are known.
    fn bookmark(&self) -> (usize, usize) {
        BOOKMARK.with_borrow(|bookmark| match bookmark {
            Some((text, index, offset)) if text.is(self) => (*index, *offset),
            _ => (0, 0),
        })
    }

    fn set_bookmark(&self, index: usize, offset: usize) {
        if offset >= WORTH_A_BOOKMARK {
            BOOKMARK.set(Some((self.clone(), index, offset)));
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
    pub fn find_from(&self, start: usize, needle: &str) -> Option<usize> {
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

impl From<CompactString> for Str {
    #[inline]
    fn from(content: CompactString) -> Self {
        Self(Rc::new(Text {
            content,
            hash: Cell::new(NOT_YET),
            characters: Cell::new(NOT_YET),
        }))
    }
}

impl From<&str> for Str {
    #[inline]
    fn from(text: &str) -> Self {
        CompactString::new(text).into()
    }
}

impl From<String> for Str {
    fn from(text: String) -> Self {
        CompactString::from(text).into()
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
