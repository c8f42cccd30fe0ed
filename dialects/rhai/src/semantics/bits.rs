//! An integer as a row of bits.

use rethrow_core::exception::Outcome;

use super::positions::out_of_bounds;
use super::{Container, Error, Range, position};

pub(super) const BITS: usize = i64::BITS as usize;

/// Some neighbouring bits of an integer.
#[derive(Clone, Copy)]
pub(crate) struct BitField {
    shift: usize,
    width: usize,
}

/// The bit that a library function is asked for, which may count from the top.
pub(crate) fn bit_position(index: i64) -> Outcome<usize> {
    position(index, BITS).ok_or_else(|| Error::Bounds(Container::Bits, index, BITS).into())
}

impl BitField {
    /// It ends at the top of the integer, however wide it is asked to be.
    pub(crate) fn new(shift: usize, width: usize) -> Self {
        Self {
            shift,
            width: width.min(BITS - shift),
        }
    }

    pub(crate) fn width(self) -> usize {
        self.width
    }

    pub(crate) fn read(self, number: i64) -> i64 {
        number >> self.shift & self.mask()
    }

    pub(crate) fn write(self, number: &mut i64, bits: i64) {
        *number = *number & !(self.mask() << self.shift) | (bits & self.mask()) << self.shift;
    }

    /// As an index reads it: a field that includes the top bit keeps the sign.
    pub(super) fn read_signed(self, number: i64) -> i64 {
        (number & self.mask() << self.shift) >> self.shift
    }

    pub(super) fn indexed(range: Range) -> Outcome<Self> {
        let within = |index: i64, limit: usize| match usize::try_from(index) {
            Ok(position) if position < limit => Ok(position),
            _ => Err(out_of_bounds(Container::Bits, index, BITS)),
        };
        let start = within(range.start, BITS)?;
        let end = match range.end {
            i64::MAX => BITS,
            last if range.is_inclusive => within(last, BITS)? + 1,
            end => within(end, BITS + 1)?,
        };
        Ok(Self::new(start, end.saturating_sub(start)))
    }

    fn mask(self) -> i64 {
        !(-1_i64).unbounded_shl(self.width as u32)
    }
}
