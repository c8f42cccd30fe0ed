//! Drops deep structures without deep recursion.

use std::any::Any;
use std::cell::{Cell, RefCell};

const DEEPEST: u32 = 100;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static ANY_POSTPONED: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Drops the contents of a container. What lies too deep waits for the outermost call to drop it.
#[inline]
pub(super) fn release<T: 'static>(contents: T) {
    let depth = DEPTH.get();
    if depth >= DEEPEST {
        return postpone(Box::new(contents));
    }
    DEPTH.set(depth + 1);
    drop(contents);
    if depth == 0 && ANY_POSTPONED.get() {
        drop_postponed();
    }
    DEPTH.set(depth);
}

#[cold]
fn postpone(contents: Box<dyn Any>) {
    let mut contents = Some(contents);
    let stored = POSTPONED.try_with(|postponed| postponed.borrow_mut().extend(contents.take()));
    ANY_POSTPONED.set(stored.is_ok());
    // Only a thread that is ending has nowhere to put it, and a leak is better than an overflow.
    std::mem::forget(contents);
}

#[cold]
fn drop_postponed() {
    while let Ok(Some(contents)) = POSTPONED.try_with(|postponed| postponed.borrow_mut().pop()) {
        drop(contents);
    }
    ANY_POSTPONED.set(false);
}
