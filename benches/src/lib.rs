//! What the benchmark suites in `src/bin` share. Each suite prints the Markdown tables of one page
//! of docs/, and is run by `cargo xtask bench SUITE [PART…]`.

pub mod listing;
mod measure;

pub use measure::{
    Table, fastest, in_child, peak_bytes, random_pairs, ratio, report_to_parent, time, wanted,
};
