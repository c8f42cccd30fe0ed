//! A long text, as the start of a buffer that longer texts may share.
//!
//! Appending writes into the buffer's spare room, where no other text can see it. So `s = s + x`
//! copies only `x`, however many variables, fields and registers still hold the old `s`.
//!
//! The unsafe code rests on one invariant: while a buffer is shared, its bytes neither change nor
//! move, and it only grows within its capacity. Each prefix ends at a character boundary in it.
#![allow(unsafe_code)]

use std::cell::{RefCell, RefMut, UnsafeCell};
use std::ops::Range;
use std::ptr;
use std::rc::Rc;

use super::milestones::Milestones;

pub(super) struct Prefix {
    buffer: Rc<Buffer>,
    length: usize,
}

struct Buffer {
    text: UnsafeCell<String>,
    milestones: RefCell<Milestones>,
    /// An append made it. Only a second one is a sign of more to come, and so gets spare room.
    is_growing: bool,
}

impl Prefix {
    pub fn new(text: String) -> Self {
        Self::owning(text, false)
    }

    fn owning(text: String, is_growing: bool) -> Self {
        let length = text.len();
        let buffer = Rc::new(Buffer {
            text: UnsafeCell::new(text),
            milestones: RefCell::default(),
            is_growing,
        });
        Self { buffer, length }
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        // SAFETY: by the invariant, these bytes stay as they are for as long as `self` is borrowed.
        unsafe {
            (*self.buffer.text.get())
                .as_str()
                .get_unchecked(..self.length)
        }
    }

    pub fn milestones(&self) -> RefMut<'_, Milestones> {
        self.buffer.milestones.borrow_mut()
    }

    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.buffer) > 1
    }

    /// The spare bytes just after this text, or `None` if a longer text has claimed that place.
    pub fn room(&self) -> Option<usize> {
        // SAFETY: the reference ends here, and nothing else runs meanwhile.
        let whole = unsafe { &*self.buffer.text.get() };
        (whole.len() == self.length).then(|| whole.capacity() - self.length)
    }

    pub fn appended(&self, tail: &str) -> Self {
        let length = self.length + tail.len();
        let spare = match self.room() {
            Some(room) if room >= tail.len() => return self.appended_in_place(tail),
            Some(_) if self.buffer.is_growing => length / 2,
            _ => 0,
        };
        let mut text = String::with_capacity(length + spare);
        text.push_str(self.as_str());
        text.push_str(tail);
        Self::owning(text, true)
    }

    fn appended_in_place(&self, tail: &str) -> Self {
        assert!(self.room() >= Some(tail.len()));
        let length = self.length + tail.len();
        // SAFETY: the bytes written are whole characters, within the capacity and beyond every
        // prefix. So nothing refers to them, not even `tail`, and the rest stay where they are.
        unsafe {
            let bytes = (*self.buffer.text.get()).as_mut_vec();
            let end = bytes.as_mut_ptr().add(self.length);
            ptr::copy_nonoverlapping(tail.as_ptr(), end, tail.len());
            bytes.set_len(length);
        }
        let buffer = Rc::clone(&self.buffer);
        Self { buffer, length }
    }

    #[inline]
    pub fn push_str(&mut self, tail: &str) {
        match Rc::get_mut(&mut self.buffer).map(|buffer| buffer.text.get_mut()) {
            Some(text) if text.len() == self.length => {
                text.push_str(tail);
                self.length = text.len();
            }
            _ => *self = self.appended(tail),
        }
    }

    /// Gives false, and changes nothing, if the buffer is shared.
    pub fn replace_range(&mut self, range: Range<usize>, middle: &str) -> bool {
        let Some(buffer) = Rc::get_mut(&mut self.buffer) else {
            return false;
        };
        let (text, milestones) = (buffer.text.get_mut(), buffer.milestones.get_mut());
        text.truncate(self.length);
        let is_one_character = |part: &str| part.parse::<char>().is_ok();
        let moves_nothing = range.len() == middle.len()
            && is_one_character(middle)
            && is_one_character(&text[range.clone()]);
        milestones.forget_after(if moves_nothing {
            self.length
        } else {
            range.start
        });
        text.replace_range(range, middle);
        self.length = text.len();
        true
    }
}

#[cfg(test)]
mod tests {
    use super::Prefix;

    /// Small enough for Miri, which checks that no append disturbs a borrow of a shorter text.
    #[test]
    fn a_borrowed_text_outlasts_appends_to_its_buffer() {
        let mut roomy = String::with_capacity(8);
        roomy.push_str("aé");
        let first = Prefix::new(roomy);
        let borrowed = first.as_str();

        let doubled = first.appended(borrowed);
        assert!(first.is_shared());
        let sibling = first.appended("x");
        assert!(!sibling.is_shared());
        let mut outgrown = doubled.appended("!");
        outgrown.push_str(doubled.as_str());
        assert!(outgrown.replace_range(0..1, "€"));

        assert_eq!(borrowed, "aé");
        assert_eq!(doubled.as_str(), "aéaé");
        assert_eq!(sibling.as_str(), "aéx");
        assert_eq!(outgrown.as_str(), "€éaé!aéaé");
    }
}
