//! The greedy spanner.
