//! Small blocks come from mimalloc, which is quick. Large ones come from the system, whose
//! `realloc` moves pages instead of copying them, so a growing array never exists twice.
//!
//! Invariant: a block's layout alone says whose it is, and callers give that layout back.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

use libmimalloc_sys::{mi_free, mi_malloc, mi_realloc};

const LARGE: usize = 32 << 10;

pub struct Tiered;

/// mimalloc aligns every block to a word without being asked, and is slower when it is.
#[inline(always)]
fn is_small(layout: Layout) -> bool {
    layout.size() < LARGE && layout.align() <= align_of::<usize>()
}

/// Rust would abort on a refusal, and lose what the script has printed.
#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        rethrow::out_of_memory();
    }
    block
}

// SAFETY: every call goes, with the caller's guarantees, to the allocator that owns the block.
unsafe impl GlobalAlloc for Tiered {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's layout is passed on.
        granted(unsafe {
            if is_small(layout) {
                mi_malloc(layout.size()).cast()
            } else {
                System.alloc(layout)
            }
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the layout is the one that chose the block's allocator.
        unsafe {
            if is_small(layout) {
                mi_free(block.cast());
            } else {
                System.dealloc(block, layout);
            }
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: a block that changes tier is copied into a new one, and freed by its old owner.
        // The caller promises that `size` makes a valid layout with the old alignment.
        // `alloc` never gives null.
        granted(unsafe {
            let resized = Layout::from_size_align_unchecked(size, layout.align());
            match (is_small(layout), is_small(resized)) {
                (true, true) => mi_realloc(block.cast(), size).cast(),
                (false, false) => System.realloc(block, layout, size),
                _ => {
                    let moved = self.alloc(resized);
                    moved.copy_from_nonoverlapping(block, layout.size().min(size));
                    self.dealloc(block, layout);
                    moved
                }
            }
        })
    }
}
