//! Finds a character of a long text that is not ASCII, without counting from the start.

/// How many characters lie between two milestones.
const STRIDE: usize = 32;

/// The offsets of characters `STRIDE`, `2 * STRIDE` and so on, as far as anything has asked.
///
/// Texts of which one starts with the other can share them.
#[derive(Default)]
pub(super) struct Milestones(Vec<usize>);

impl Milestones {
    /// Where the character of this index starts. The text must have it.
    pub fn byte_offset(&mut self, text: &str, index: usize) -> usize {
        let passed = index / STRIDE;
        while self.0.len() < passed && self.add_next(text) {}
        let from = self.offset_after(passed);
        from + scan(&text[from..], index % STRIDE)
    }

    /// The index of the character that starts at this offset.
    pub fn char_index(&mut self, text: &str, offset: usize) -> usize {
        while self.offset_after(self.0.len()) < offset && self.add_next(text) {}
        let passed = self.0.partition_point(|milestone| *milestone <= offset);
        passed * STRIDE + text[self.offset_after(passed)..offset].chars().count()
    }

    pub fn forget_after(&mut self, offset: usize) {
        while self.0.pop_if(|milestone| *milestone > offset).is_some() {}
    }

    fn offset_after(&self, passed: usize) -> usize {
        passed.checked_sub(1).map_or(0, |last| self.0[last])
    }

    /// Gives false if the text ends before the next one.
    fn add_next(&mut self, text: &str) -> bool {
        let from = self.offset_after(self.0.len());
        let next = from + scan(&text[from..], STRIDE);
        let is_inside = next < text.len();
        if is_inside {
            self.0.push(next);
        }
        is_inside
    }
}

/// Where the character of this index starts, or the length if there is none.
pub(super) fn scan(text: &str, index: usize) -> usize {
    let found = text.char_indices().nth(index);
    found.map_or(text.len(), |(offset, _)| offset)
}
