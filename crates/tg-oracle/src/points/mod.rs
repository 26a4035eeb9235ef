//! Queries whose target is any point.
