//! The crate as its users see it. `cargo xtask verify --only terrain` compares many more pairs.

mod coverage;
mod download;
mod formats;
mod ground;
mod links;
mod loss;
mod support;
