//! The oracles that take any radius ratio: two on separator trees, and one on a random sample.

mod area;
mod budget;
mod clique;
mod flow;
mod sampled;
mod table;

pub use area::AreaOracle;
pub(crate) use budget::Budget;
pub use clique::CliqueOracle;
pub(crate) use flow::Direction;
pub use sampled::{SampledOracle, Sampling};
pub(crate) use table::carve;
