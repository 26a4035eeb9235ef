//! What the tests and `cargo xtask verify` share: an exact brute force that uses none of tg's
//! geometry, and seeded networks of the shapes that break geometric code.
//!
//! It is for tg's own checks, and may change in any release.

mod brute;
mod rules;
mod shapes;
pub mod small;

pub use brute::{BruteForce, compare_distances, covers};
pub use rules::Rules;
pub use shapes::{Shape, globe, networks, ring};

/// Settings for a property test: a fixed seed, and no files written.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
