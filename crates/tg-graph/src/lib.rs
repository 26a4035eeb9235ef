//! Link models, components and searches of a transmission graph, without listing its links.
//!
//! A site links to every site in its closed disk. [`bfs`] and [`Bfs`] find the fewest hops,
//! [`Gateways`] the nearest root each way, [`Components`] who reaches whom both ways, and
//! [`Broadcast`] how many. All work in 1, 2 and 3 dimensions and on the [`sphere`]. A [`Graph`] asks
//! the same under another [`LinkModel`]: two-way or listed links, or few relays.
//!
//! ```
//! use tg_graph::{Network, Site, SiteId};
//!
//! let network = Network::new((0..10).map(|x| Site::new([f64::from(x), 0.0], 3.0)))?;
//! let tree = tg_graph::bfs(&network, SiteId::new(0));
//! assert_eq!(tree.hops(SiteId::new(9)), Some(3));
//! # Ok::<(), tg_graph::NetworkError>(())
//! ```
//!
//! The Cargo feature `petgraph` converts a [`Digraph`]. `serde` and `geo-types` are those of `tg-geom`.

#[doc(hidden)]
pub mod ability;
#[cfg(feature = "petgraph")]
mod adapters;
mod broadcast;
mod components;
mod digraph;
mod gateways;
mod model;
mod outsized;
mod search;
mod tarjan;
mod thin;

pub use broadcast::Broadcast;
pub use components::{ComponentId, Components};
pub use digraph::{Digraph, DigraphError};
pub use gateways::{Gateways, Route};
pub use model::{Graph, LinkCounts, LinkModel, LinkQuality, ModelError};
pub use search::{Bfs, BfsOptions, BfsTree, bfs, fewest_hops_path};
pub use tg_geom::{Network, NetworkError, Site, SiteId, ValueError, sphere};

// Shared with the other tg crates only. These may change in any release.
#[doc(hidden)]
pub use {
    model::{LastRelays, LinkBlocks},
    outsized::Outsized,
    thin::Thin,
};

tg_base::compile_once!(D => [
    Bfs::<D>::hops_to_points,
    Bfs::<D>::of_graph,
    Bfs::<D>::run,
    Components::new::<D>,
    Gateways::new::<D>,
    Graph::<D>::components,
    Graph::<D>::fewest_hops_path,
    Graph::<D>::link_counts,
    Graph::<D>::list_links,
    Graph::<D>::relay_components,
    Graph::<D>::thin_in_order,
    LastRelays::<D>::new,
    LastRelays::<D>::over,
    LinkBlocks::new::<D>,
    Outsized::find::<D>,
]);
