//! Ranges, and the other things that exist only to be looped over.

use std::cell::Cell;
use std::fmt;

use rethrow_core::semantics::Iteration;
use rethrow_core::value::{Object, Str, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Range {
    pub start: i64,
    pub end: i64,
    pub is_inclusive: bool,
}

#[derive(Clone)]
pub(crate) enum Stream {
    Integers {
        first: i64,
        step: i64,
        count: u64,
    },
    /// Each is the one before plus the step, so a loop works on a copy that it can advance.
    Floats {
        next: Cell<f64>,
        end: f64,
        step: f64,
    },
    /// The list of what `chars()` or `bits()` gives.
    Items(Value),
    /// Those of a string, from the byte `next`.
    Characters {
        text: Str,
        next: Cell<usize>,
    },
}

impl Range {
    pub(crate) fn type_of(self) -> &'static str {
        if self.is_inclusive { "range=" } else { "range" }
    }

    pub(crate) fn contains(self, number: i64) -> bool {
        self.start <= number && (number < self.end || (self.is_inclusive && number == self.end))
    }

    pub(crate) fn is_empty(self) -> bool {
        !self.contains(self.start)
    }

    pub(crate) fn iteration(self) -> Iteration {
        match self.end.checked_add(self.is_inclusive.into()) {
            Some(end) => Iteration::Integers(self.start, end),
            None => {
                let count = self.end.abs_diff(self.start).saturating_add(1);
                Stream::Integers {
                    first: self.start,
                    step: 1,
                    count,
                }
                .iteration()
            }
        }
    }
}

impl Stream {
    /// From `first` towards `end`, which is left out, as is a number whose successor overflows.
    pub(crate) fn integers(first: i64, end: i64, step: i64) -> Self {
        let stride = step.unsigned_abs();
        let farthest = if step > 0 { i64::MAX } else { i64::MIN };
        let points_away = (step > 0) != (end > first);
        let distance = if points_away { 0 } else { end.abs_diff(first) };
        let count = distance
            .div_ceil(stride)
            .min(farthest.abs_diff(first) / stride);
        Self::Integers { first, step, count }
    }

    pub(crate) fn iteration(&self) -> Iteration {
        match self {
            Self::Items(items) => Iteration::Items(items.clone()),
            _ => Iteration::Custom(Value::object(self.clone())),
        }
    }

    pub(crate) fn item(&self, pass: i64) -> Option<Value> {
        match *self {
            Self::Integers { first, step, count } => {
                let number = first.wrapping_add(step.wrapping_mul(pass));
                (pass.cast_unsigned() < count).then_some(Value::Int(number))
            }
            Self::Floats {
                ref next,
                end,
                step,
            } => {
                let number = next.replace(next.get() + step);
                let is_inside = (step > 0.0 && number < end) || (step < 0.0 && number > end);
                is_inside.then_some(Value::Float(number))
            }
            Self::Characters { ref text, ref next } => {
                let character = text[next.get()..].chars().next()?;
                next.set(next.get() + character.len_utf8());
                Some(Value::Char(character))
            }
            Self::Items(_) => None,
        }
    }
}

impl Object for Range {
    fn type_name(&self) -> &str {
        self.type_of()
    }
}

impl Object for Stream {
    fn type_name(&self) -> &str {
        "range"
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dots = if self.is_inclusive { "..=" } else { ".." };
        write!(f, "{}{dots}", self.start)?;
        if self.end == i64::MAX {
            Ok(())
        } else {
            write!(f, "{}", self.end)
        }
    }
}
