//! Whether the cells that were read can be those that the user meant.
//!
//! Every cell of a file can be a good number and the answer still be wrong, as when a comma has pushed
//! a row along. Each check here looks for one such sign in the table, and gives a notice that names the
//! cause and the cure. A file that shows no sign costs a check no pass over its rows.

mod clues;
mod rows;
mod spaces;
mod thousands;

pub use clues::Clues;
pub(crate) use rows::{
    shifted_rows, warn_of_shifted_rows, warn_of_swallowed_rows, warn_of_two_widths,
};
pub(crate) use spaces::warn_of_spaces;
pub(crate) use thousands::warn_of_thousands;

/// The rows that show what a column usually holds.
const SAMPLE: usize = 1000;
