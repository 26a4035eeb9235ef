//! Components, spanners and BFS trees of a transmission graph, without listing its links.
//!
//! A site links to every site in its closed disk. [`bfs`] and [`Bfs`] find the fewest hops,
//! [`Components`] who reaches whom both ways, [`Broadcast`] how many, and a [`Spanner`] keeps a few
//! links a site with routes nearly as short. All work in 1, 2 and 3 dimensions and on the [`sphere`].
//! A [`Graph`] asks the same under another [`LinkModel`]: two-way or listed links, or few relays.
//! All but the spanners is [`tg_graph`], which this crate re-exports.
//!
//! ```
//! use tg_spanner::{Network, Site, SiteId};
//!
//! let network = Network::new((0..10).map(|x| Site::new([f64::from(x), 0.0], 3.0)))?;
//! let tree = tg_spanner::bfs(&network, SiteId::new(0));
//! assert_eq!(tree.hops(SiteId::new(9)), Some(3));
//! # Ok::<(), tg_spanner::NetworkError>(())
//! ```
//!
//! The Cargo feature `petgraph` converts a [`Digraph`] or a [`Spanner`]. `serde` and `geo-types` are those
//! of `tg-geom`.

#[cfg(feature = "petgraph")]
mod adapters;
mod error;
mod greedy;
mod spanner;
mod yao;

pub use error::SpannerError;
#[doc(hidden)]
pub use greedy::skeleton;
pub use spanner::{Spanner, SpannerFault, SpannerMethod, UnknownSpannerMethod};
pub use tg_graph::*;

tg_base::compile_once!(D => [
    Spanner::bfs::<D>,
    Spanner::with_method::<D>,
    skeleton::<D>,
]);
