//! Stable sorting that can stop half way: at a limit, or because a script's comparer failed.

use std::cmp::Ordering;

use super::Vm;
use crate::exception::Outcome;

/// Runs of up to this many are sorted by insertion. A script can see the order in which its
/// comparer is called, and with this it is that of the standard sort for a short list.
const SHORT_RUN: usize = 20;
/// Comparing texts of up to this many bytes counts as no more than comparing numbers.
const LIGHT: usize = 1024;

impl Vm {
    /// Sorts by a total order. `weight` gives the most bytes of an item that a comparison reads.
    pub fn sort<T: Clone>(
        &mut self,
        items: &mut [T],
        weight: impl Fn(&T) -> usize,
        order: impl Fn(&T, &T) -> Ordering,
    ) -> Outcome<()> {
        self.spend(items.len() * items.len().max(1).ilog2() as usize)?;
        if items.iter().all(|item| weight(item) <= LIGHT) {
            items.sort_by(order);
            return Ok(());
        }
        let sorted = self.sorted_by(items.to_vec(), |vm, a, b| {
            vm.spend(weight(a).min(weight(b)))?;
            Ok(order(a, b).is_lt())
        })?;
        items.clone_from_slice(&sorted);
        Ok(())
    }

    /// Unlike the standard sort, this lets its comparer fail or contradict itself.
    pub fn sorted_by<T: Clone>(
        &mut self,
        mut items: Vec<T>,
        mut precedes: impl FnMut(&mut Self, &T, &T) -> Outcome<bool>,
    ) -> Outcome<Vec<T>> {
        merge_sort(&mut items, &mut |a, b| precedes(self, a, b))?;
        Ok(items)
    }
}

fn merge_sort<T: Clone>(
    items: &mut [T],
    precedes: &mut impl FnMut(&T, &T) -> Outcome<bool>,
) -> Outcome<()> {
    if items.len() <= SHORT_RUN {
        for next in 1..items.len() {
            let mut place = next;
            while place > 0 && precedes(&items[place], &items[place - 1])? {
                items.swap(place, place - 1);
                place -= 1;
            }
        }
        return Ok(());
    }
    let middle = items.len() / 2;
    merge_sort(&mut items[..middle], precedes)?;
    merge_sort(&mut items[middle..], precedes)?;
    let left = items[..middle].to_vec();
    let (mut filled, mut right) = (0, middle);
    for item in left {
        while right < items.len() && precedes(&items[right], &item)? {
            items.swap(filled, right);
            (filled, right) = (filled + 1, right + 1);
        }
        items[filled] = item;
        filled += 1;
    }
    Ok(())
}
