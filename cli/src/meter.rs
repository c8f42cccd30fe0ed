//! Counts allocated bytes, for the memory limit.
//!
//! Invariant: every request goes to the inner allocator unchanged, and counting never allocates.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::hint::black_box;

thread_local! {
    /// It starts in the middle of its range, because a thread may free what another allocated.
    static IN_USE: Cell<usize> = const { Cell::new(usize::MAX / 2) };
}

/// A global allocator that counts what each thread holds. A limit on memory needs it.
///
/// The count is one addition to a thread-local, which is as cheap as asking whether to count.
///
/// ```
/// use std::alloc::System;
///
/// #[global_allocator]
/// static ALLOCATOR: rethrow::Metered<System> = rethrow::Metered(System);
/// # fn main() {}
/// ```
#[derive(Debug)]
pub struct Metered<A>(pub A);

/// The bytes that this thread holds, from an arbitrary origin.
pub(crate) fn memory_in_use() -> usize {
    IN_USE.get()
}

/// Whether the global allocator is a [`Metered`].
pub(crate) fn is_installed() -> bool {
    let before = memory_in_use();
    let _probe = black_box(Box::new(0_u8));
    // The compiler assumes that allocating changes nothing else, so it must not see this read.
    black_box(memory_in_use as fn() -> usize)() != before
}

#[inline]
fn count(freed: usize, taken: usize) {
    IN_USE.with(|bytes| bytes.set(bytes.get().wrapping_sub(freed).wrapping_add(taken)));
}

/// Counts a request unless it was refused.
#[inline]
fn counted(block: *mut u8, freed: usize, taken: usize) -> *mut u8 {
    if !block.is_null() {
        count(freed, taken);
    }
    block
}

// SAFETY: the inner allocator does all the work, and the counter has no destructor to outlive.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Metered<A> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's guarantees are passed on.
        counted(unsafe { self.0.alloc(layout) }, 0, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's guarantees are passed on.
        counted(unsafe { self.0.alloc_zeroed(layout) }, 0, layout.size())
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        // SAFETY: the caller's guarantees are passed on.
        unsafe { self.0.dealloc(block, layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's guarantees are passed on.
        let moved = unsafe { self.0.realloc(block, layout, size) };
        counted(moved, layout.size(), size)
    }
}
