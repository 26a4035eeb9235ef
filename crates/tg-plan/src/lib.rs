//! What breaks a transmission graph, what would join it, and what it covers, without listing its links.
//!
//! Each question takes a [`Graph`], so it works under every link model for which it has a meaning, in 1, 2
//! and 3 dimensions and on the [`sphere`].
//!
//! ```
//! use tg_plan::{Critical, Graph, Network, RangeOptions, Site, SiteId, least_range};
//!
//! let network = Network::new([0.0, 4.0, 8.0, 20.0].map(|x| Site::new([x, 0.0], 5.0)))?;
//! let graph = Graph::from(&network);
//! assert_eq!(Critical::within_components(graph).ranked(), [(SiteId::new(1), 1)]);
//! assert_eq!(least_range(graph, &RangeOptions::default())?.map(|least| least.value), Some(12.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cover;
mod critical;
mod dag;
mod error;
mod path;
mod place;
mod range;
mod region;
mod surface;
mod walk;

#[doc(hidden)]
pub use cover::Senders;
pub use cover::{Coverage, PointCover};
pub use critical::{Critical, Paths, Service};
pub use error::PlanError;
pub use path::shortest_path;
#[doc(hidden)]
pub use place::Linked;
pub use place::{Ending, Goal, PlaceOptions, Placement, Relay, Rounding};
pub use range::{LeastRange, RangeOptions, least_range};
pub use region::{Polygon, Region};
pub use surface::Surface;
pub use tg_geom::{Network, Site, SiteId, sphere};
pub use tg_graph::{Graph, LinkModel};

/// The hops of what has no path.
const NO_HOPS: u32 = u32::MAX;

tg_base::compile_once!(D => [
    Coverage::<D>::from_roots,
    Coverage::<D>::points,
    Senders::from_roots::<D>,
    Critical::within_hops::<D>,
    Critical::within_components::<D>,
    Placement::<D>::choose,
Placement::<D>::propose,
Service::new::<D>,
    least_range::<D>,
    shortest_path::<D>,
]);
