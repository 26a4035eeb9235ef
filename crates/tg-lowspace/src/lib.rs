//! One reachability question in sublinear working memory, for chordal graphs, intersection graphs
//! of regions, and penny graphs.
//!
//! This follows Bhore and Jain, *Space-Efficient Algorithms for Reachability in Directed Geometric
//! Graphs* (ISAAC 2021), whose theorem numbers the docs use. The algorithms trade time for memory:
//! a [`Graph`] is read-only input, and a search keeps marks on a few separators and recomputes all
//! else. Every [`Answer`] says how much memory that took.
//!
//! ```
//! use tg_lowspace::{Graph, Options};
//!
//! let graph = Graph::chordal(4, &[[0, 1], [1, 2], [0, 2], [3, 2]])?;
//! let answer = graph.reaches(0, 3, &Options::default())?;
//! assert!(!answer.reachable);
//! println!("{} bytes", answer.workspace_bytes);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(
    not(feature = "workload"),
    allow(dead_code, reason = "the checks run parts of a search")
)]

mod chordal;
mod error;
mod geometry;
mod graph;
mod marks;
mod options;
mod penny;
mod planar;
mod reduction;
mod regions;
mod view;
mod workspace;

// Shared with the tests, xtask and the benchmarks only. These may change in any release.
#[cfg(feature = "workload")]
#[doc(hidden)]
pub mod workload;

pub use error::{InputError, SearchError};
pub use graph::Graph;
pub use options::{Answer, Options, Progress};
pub use regions::Region;
pub use tg_geom::{Site, ValueError};
