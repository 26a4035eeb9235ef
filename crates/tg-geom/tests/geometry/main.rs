//! The geometry against brute force.

mod plane;
mod sites;
