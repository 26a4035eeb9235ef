//! Spanners: the front of all methods, and the Yao-style constructions and the BFS of Kaplan,
//! Mulzer, Roditty and Seiferth, "Spanners for Directed Transmission Graphs".

mod active;
mod assigned;
mod bfs;
mod budget;
mod check;
mod constructions;
mod directions;
mod engine;
mod envelope;
mod links;
mod method;
mod nearest;
mod spanner;
#[cfg(test)]
mod tests;

pub use check::SpannerFault;
pub use method::{SpannerMethod, UnknownSpannerMethod};
pub use spanner::Spanner;
