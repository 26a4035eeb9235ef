//! Components, spanners and BFS trees of a transmission graph, without listing its links.

mod broadcast;
mod components;
mod digraph;
mod error;
mod greedy;
mod outsized;
mod search;
mod tarjan;
mod yao;

pub use broadcast::Broadcast;
pub use components::{ComponentId, Components};
pub use digraph::{Digraph, DigraphError};
pub use error::SpannerError;
pub use greedy::*;
#[doc(hidden)]
pub use outsized::Outsized;
pub use search::*;
pub use tg_geom::{Network, NetworkError, Site, SiteId, sphere};
pub use yao::*;
