//! How much a file may ask of the reader. docs/formats.md states the same limits.

use tg_base::memory::{self, Bytes};

/// The bytes in one row of text.
pub(crate) const ROW_BYTES: usize = 16_000_000;
/// The lines searched for a header.
pub(crate) const HEADER_LINES: usize = 200;
/// The columns of a table, which is also what a spreadsheet holds.
pub const COLUMNS: usize = 16_384;
/// Arrays, objects, elements or groups inside one another.
pub(crate) const DEPTH: usize = 64;
/// The columns that come from nested objects. The rarest go first.
pub(crate) const NESTED_COLUMNS: usize = 500;
/// A dotted name, below which nothing more is spread out. Each cell has a copy of it.
pub(crate) const NAME_BYTES: usize = 200;
/// The rows of a file, which is also what a network holds.
pub(crate) const ROWS: usize = u32::MAX as usize - 1;

/// No machine is asked how much memory it has for less than this.
const SMALL: usize = 256_000_000;

/// The bytes that a packed or sparse file may grow to. Real tables shrink 3 to 30 times.
pub(crate) fn unpacked_bytes(packed: usize) -> usize {
    match packed.saturating_mul(100) {
        ..=SMALL => SMALL,
        bytes => bytes.min(free_bytes().max(SMALL)),
    }
}

pub(crate) fn unpacks_too_far(limit: usize) -> String {
    format!("it unpacks to more than {}, the limit for a file of its size", Bytes(limit as u64))
}

/// Refuses to plan for more memory than is free.
pub(crate) fn check_memory(bytes: usize) -> Result<(), String> {
    if bytes <= SMALL || bytes <= free_bytes() {
        return Ok(());
    }
    let (needed, free) = (Bytes(bytes as u64), Bytes(free_bytes() as u64));
    Err(format!("reading it takes at least {needed} of memory, and {free} can be spared"))
}

fn free_bytes() -> usize {
    usize::try_from(memory::default_budget()).unwrap_or(usize::MAX)
}
