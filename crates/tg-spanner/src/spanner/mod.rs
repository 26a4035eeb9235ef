//! What all spanners share: the type, the choice of method, the check and the search along one.

mod bfs;
mod check;
mod method;

pub use check::SpannerFault;
pub use method::{SpannerMethod, UnknownSpannerMethod};
use tg_geom::{Network, SiteId};
use tg_graph::Digraph;

use crate::SpannerError;
use crate::greedy::greedy_edges;
use crate::yao::constructions::{self, Construction};

/// A t-spanner: O(n) of a network's links that keep, for every path, one at most t times as long.
/// Lengths are Euclidean, so on the globe they are chords.
///
/// ```
/// use tg_spanner::{Network, Site, Spanner, SpannerMethod};
///
/// // Ten sites in a row that all hear each other: 90 links.
/// let network = Network::new((0..10).map(|x| Site::new([f64::from(x), 0.0], 10.0)))?;
/// let spanner = Spanner::new(&network, 1.5)?;
/// assert_eq!(spanner.edge_count(), 18);
/// assert_eq!(spanner.check(&network)?, 1.0);
///
/// let spanner = Spanner::with_method(&network, 1.5, SpannerMethod::Wspd)?;
/// assert!(spanner.edges().all(|(from, to)| network.links(from, to)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Spanner {
    graph: Digraph,
    stretch: f64,
    method: SpannerMethod,
}

impl Spanner {
    /// The spanner of the default method, [`SpannerMethod::Greedy`].
    ///
    /// # Errors
    /// If `stretch` is not a finite number above 1, or is so near 1 that the result would not fit
    /// in the free memory.
    pub fn new<const D: usize>(network: &Network<D>, stretch: f64) -> Result<Self, SpannerError> {
        Self::with_method(network, stretch, SpannerMethod::default())
    }

    /// The spanner of `method`, at the cost stated there, in parallel.
    ///
    /// # Errors
    /// As for [`Spanner::new`], and if the method needs the plane and `D` is not 2.
    #[inline(never)]
    pub fn with_method<const D: usize>(
        network: &Network<D>,
        stretch: f64,
        method: SpannerMethod,
    ) -> Result<Self, SpannerError> {
        if !(stretch > 1.0 && stretch.is_finite()) {
            return Err(SpannerError::Stretch(stretch));
        }
        let in_plane = |construction: Construction| {
            let network = network.as_dimension().ok_or(SpannerError::NotPlanar(method.name()))?;
            constructions::build(network, stretch, construction)
        };
        let graph = match method {
            SpannerMethod::Greedy => greedy_edges(network, stretch),
            SpannerMethod::Spread => in_plane(constructions::spread),
            SpannerMethod::Ratio => in_plane(constructions::ratio),
            SpannerMethod::Wspd => in_plane(constructions::wspd),
        }?;
        Ok(Self { graph, stretch, method })
    }

    /// The stretch that was asked for. [`Spanner::check`] measures the real one.
    pub fn stretch(&self) -> f64 {
        self.stretch
    }

    /// How it was built.
    pub fn method(&self) -> SpannerMethod {
        self.method
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.graph.edge_count()
    }

    /// Every edge as `(from, to)`, by `from`.
    pub fn edges(&self) -> impl Iterator<Item = (SiteId, SiteId)> + Clone {
        self.graph.edges().map(|(from, to)| (SiteId::new(from), SiteId::new(to)))
    }

    /// The edges as a graph whose vertices are the numbers of the sites.
    pub fn graph(&self) -> &Digraph {
        &self.graph
    }
}
