//! What the tg crates share below geometry: threads, the choice of vector kernel, prefetching, free
//! memory, sorts, progress, seeded randomness, and the sections of a saved index.
//!
//! This crate is **unstable**. It exists for the other tg crates, which pin it exactly, and anything
//! in it may change in any release.
//!
//! ```
//! let squares = tg_base::parallel::map(1..=3, |number| number * number);
//! assert_eq!(squares, [1, 4, 9]);
//! ```

#![allow(missing_docs, reason = "no item here is for users")]

mod compile_once;
pub mod kernel;
pub mod memory;
pub mod names;
pub mod parallel;
pub mod prefetch;
pub mod progress;
pub mod random;
pub mod sets;
pub mod sort;
pub mod store;
