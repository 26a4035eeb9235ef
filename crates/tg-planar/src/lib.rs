//! Plane graphs from transmission graphs, and constant-time reachability in planar digraphs.
//!
//! When the largest radius of a network is below √3 times the smallest, a plane graph of linear
//! size has the same reachability (Kaplan, Mulzer, Roditty and Seiferth). [`Planarization`] builds
//! it. [`PlanarReach`] is Thorup's oracle, for that [`PlaneGraph`] or for one of your own, and
//! [`CompactReach`] gives the same answers in linear space.
//!
//! ```
//! use tg_planar::{Network, PlanarReach, Planarization, Site, SiteId};
//!
//! let network = Network::new([Site::new([0.0, 0.0], 12.0), Site::new([9.0, 0.0], 7.0)])?;
//! let plane = Planarization::new(&network)?;
//! let oracle = PlanarReach::build(plane.graph())?;
//! let [mast, sensor] = [0, 1].map(|id| plane.vertex_of(SiteId::new(id)).unwrap());
//! assert!(oracle.reaches(mast, sensor) && !oracle.reaches(sensor, mast));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod embedding;
mod error;
mod graph;
mod layers;
mod linear;
mod planarize;
mod reach;

pub use error::PlanarError;
pub use graph::PlaneGraph;
pub use linear::CompactReach;
#[doc(hidden)]
pub use planarize::check_ratio;
pub use planarize::{Planarization, prune};
pub use reach::PlanarReach;
pub use tg_geom::{Network, NetworkError, Site, SiteId, ValueError};
pub use tg_graph::Digraph;
