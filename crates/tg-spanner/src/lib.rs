//! Components, spanners and BFS trees of a transmission graph, without listing its links.

mod components;
mod digraph;
mod error;
mod greedy;
mod search;
mod tarjan;
mod yao;

pub use components::{ComponentId, Components};
pub use digraph::{Digraph, DigraphError};
pub use error::SpannerError;
pub use greedy::*;
pub use search::*;
pub use tg_geom::{Network, NetworkError, Site, SiteId, sphere};
pub use yao::*;
