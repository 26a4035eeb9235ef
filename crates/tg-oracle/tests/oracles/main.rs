//! The published oracles against the brute force.

mod approximate_hops;
mod line;
mod planar;
mod separator_oracles;
