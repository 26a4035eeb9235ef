//! Oracles that say who reaches whom in a transmission graph, and in how many hops.
//!
//! A site links to every site in its closed disk. [`LabelOracle`] is the [`ReachOracle`] to start
//! with, and [`Family`] lists the others. [`PointOracle`] extends any of them to points.
//! [`ExactHops`] and [`ApproximateHops`] count links.
//!
//! ```
//! use tg_oracle::{LabelOracle, Network, PointOracle, ReachOracle, Site, SiteId};
//!
//! let network = Network::new([Site::new([0.0, 0.0], 5.0), Site::new([3.0, 4.0], 1.0)])?;
//! let (mast, sensor) = (SiteId::new(0), SiteId::new(1));
//! let oracle = LabelOracle::build(&network);
//! assert!(oracle.reaches(mast, sensor) && !oracle.reaches(sensor, mast));
//! assert!(PointOracle::new(&network, oracle).reaches(mast, &[4.0, 4.0])?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod build;
mod bulk;
mod exact_hops;
mod family;
mod hop_labels;
mod hops;
mod labels;
mod line;
mod planar;
mod points;
mod reach;
mod separator;
mod single_links;
mod ticks;

pub use build::{BuildError, BuildOptions};
#[doc(hidden)]
pub use bulk::BulkMethod;
pub use exact_hops::ExactHops;
pub use family::{Family, UnknownFamily};
pub use hop_labels::HopLabels;
pub use hops::{ApproximateHops, HopOracle, PointHops};
pub use labels::LabelOracle;
pub use line::{LaminarOracle, LineOracle};
pub use planar::{PlanarLinearOracle, PlanarOracle};
pub use points::{LastHops, PointError, PointOracle, UnknownLastHops};
pub use reach::ReachOracle;
pub use separator::{AreaOracle, CliqueOracle, SampledOracle, Sampling};
pub use tg_geom::{Network, NetworkError, Site, SiteId, ValueError, sphere};

tg_base::compile_once!(D => [
    ApproximateHops::build::<D>,
    ExactHops::<D>::answer,
    ExactHops::<D>::hops_to_point_batch,
    Family::build::<D>,
    points::SmallestDisks::<D>::last_hops,
    points::SmallestDisks::<D>::new,
]);
