//! Exact hop counts.
