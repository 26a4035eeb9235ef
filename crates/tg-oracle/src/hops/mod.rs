//! Hop distances.
