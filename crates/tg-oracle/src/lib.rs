//! Oracles that say who reaches whom in a transmission graph, and in how many hops.

mod build;
mod exact_hops;
mod family;
mod hops;
mod labels;
mod line;
mod planar;
mod points;
mod reach;
mod separator;

pub use build::{BuildError, BuildOptions};
pub use exact_hops::*;
pub use family::{Family, UnknownFamily};
pub use hops::*;
pub use labels::LabelOracle;
pub use line::*;
pub use planar::*;
pub use points::*;
pub use reach::ReachOracle;
pub use separator::*;
pub use tg_geom::{Network, NetworkError, Site, SiteId, sphere};
