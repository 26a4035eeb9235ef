//! Calls into the parsers of other crates, which may panic on a damaged file.

use std::cell::Cell;

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Whether a panic on this thread will become an error, so that a panic hook need not print it.
pub fn is_panic_caught() -> bool {
    IS_GUARDED.get()
}

/// The result of `parse`, unless it panics. Whatever it changed must then be dropped unread.
#[cfg(feature = "parquet")]
pub(super) fn unless_panic<T>(parse: impl FnOnce() -> Option<T>) -> Option<T> {
    let before = IS_GUARDED.replace(true);
    let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(parse));
    IS_GUARDED.set(before);
    result.ok().flatten()
}
