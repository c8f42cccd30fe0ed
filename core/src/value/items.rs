//! A vector that is quick to change at its front too.
//!
//! Unlike a `VecDeque`, it is always one slice, and indexing one that was never used as a queue is
//! just what indexing a `Vec` is.

use std::mem;
use std::ops::{Deref, DerefMut, Range};

/// Moving this many items is quicker than keeping a gap before them.
const FEW: usize = 32;

#[derive(Default)]
pub struct Items<T> {
    /// Empty while there is a queue.
    plain: Vec<T>,
    queue: Option<Box<Queue<T>>>,
}

/// The items, after `gap` slots that hold defaults.
struct Queue<T> {
    slots: Vec<T>,
    gap: usize,
}

impl<T: Default> Items<T> {
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<&T> {
        if let Some(item) = self.plain.get(index) {
            return Some(item);
        }
        std::hint::cold_path();
        let queue = self.queue.as_ref()?;
        queue.slots.get(index.checked_add(queue.gap)?)
    }

    #[inline(always)]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        if let Some(item) = self.plain.get_mut(index) {
            return Some(item);
        }
        std::hint::cold_path();
        let queue = self.queue.as_mut()?;
        queue.slots.get_mut(index.checked_add(queue.gap)?)
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        self.slots().0.push(item);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let (slots, gap) = self.slots();
        if slots.len() > gap { slots.pop() } else { None }
    }

    pub fn extend_from_slice(&mut self, more: &[T])
    where
        T: Clone,
    {
        self.slots().0.extend_from_slice(more);
    }

    pub fn resize(&mut self, length: usize, filler: T)
    where
        T: Clone,
    {
        let (slots, gap) = self.slots();
        slots.resize(gap + length, filler);
    }

    pub fn truncate(&mut self, length: usize) {
        let (slots, gap) = self.slots();
        slots.truncate(length.saturating_add(gap));
    }

    pub fn clear(&mut self) {
        self.queue = None;
        self.plain.clear();
    }

    /// How many items move when this part is removed, or one is inserted there.
    pub fn cost_of_changing(&self, part: Range<usize>) -> usize {
        part.start.min(self.len() - part.end) + part.len()
    }

    pub fn insert(&mut self, index: usize, item: T) {
        if !self.is_near_front(index..index) {
            let (slots, gap) = self.slots();
            return slots.insert(gap + index, item);
        }
        let queue = self.as_queue();
        if queue.gap == 0 {
            queue.gap = queue.slots.len() / 2;
            let gap = std::iter::repeat_with(T::default).take(queue.gap);
            queue.slots.splice(..0, gap);
        }
        queue.gap -= 1;
        self[0] = item;
        self[..=index].rotate_left(1);
    }

    pub fn remove(&mut self, index: usize) -> T {
        let item = mem::take(&mut self[index]);
        self.close_up(index..index + 1);
        item
    }

    pub fn remove_part(&mut self, part: Range<usize>) -> Vec<T> {
        let removed = self[part.clone()].iter_mut().map(mem::take).collect();
        self.close_up(part);
        removed
    }

    /// For any other change. It may move every item.
    pub fn as_vec(&mut self) -> &mut Vec<T> {
        if let Some(queue) = self.queue.take() {
            self.plain = queue.slots;
            self.plain.drain(..queue.gap);
        }
        &mut self.plain
    }

    /// Removes a part whose items have been taken, by moving the shorter side over it.
    fn close_up(&mut self, part: Range<usize>) {
        if !self.is_near_front(part.clone()) {
            let (slots, gap) = self.slots();
            slots.drain(gap + part.start..gap + part.end);
            return;
        }
        self[..part.end].rotate_right(part.len());
        let queue = self.as_queue();
        queue.gap += part.len();
        // By now at least as many items have been removed as this moves.
        if queue.gap > queue.slots.len() / 2 {
            self.as_vec();
        }
    }

    fn is_near_front(&self, part: Range<usize>) -> bool {
        let after = self.len() - part.end;
        part.start < after && (after > FEW || self.queue.is_some())
    }

    fn as_queue(&mut self) -> &mut Queue<T> {
        self.queue.get_or_insert_with(|| {
            let slots = mem::take(&mut self.plain);
            Box::new(Queue { slots, gap: 0 })
        })
    }

    #[inline]
    fn slots(&mut self) -> (&mut Vec<T>, usize) {
        match &mut self.queue {
            None => (&mut self.plain, 0),
            Some(queue) => (&mut queue.slots, queue.gap),
        }
    }
}

impl<T> From<Vec<T>> for Items<T> {
    #[inline]
    fn from(plain: Vec<T>) -> Self {
        Self { plain, queue: None }
    }
}

impl<T> Deref for Items<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match &self.queue {
            None => &self.plain,
            Some(queue) => &queue.slots[queue.gap..],
        }
    }
}

impl<T> DerefMut for Items<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match &mut self.queue {
            None => &mut self.plain,
            Some(queue) => &mut queue.slots[queue.gap..],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Items;

    #[test]
    fn behaves_as_a_vec() {
        let mut chance = fastrand::Rng::with_seed(1);
        let (mut items, mut plain) = (Items::default(), Vec::new());
        for item in 1..20_000 {
            let index = chance.usize(..=plain.len()) / chance.usize(1..8);
            let is_growing = item / 500 % 2 == 0;
            match chance.usize(..4) {
                0 | 1 if is_growing => {
                    items.insert(index, item);
                    plain.insert(index, item);
                }
                0 => assert_eq!(items.pop(), plain.pop()),
                1 => {
                    let part = index..plain.len().min(index + 2);
                    assert!(plain.drain(part.clone()).eq(items.remove_part(part)));
                }
                2 if index < plain.len() => assert_eq!(items.remove(index), plain.remove(index)),
                _ => {
                    items.push(item);
                    plain.push(item);
                }
            }
            assert_eq!(*items, *plain);
            assert_eq!(items.get(index), plain.get(index));
            assert_eq!(items.get(usize::MAX), None);
        }
    }
}
