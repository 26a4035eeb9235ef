//! The disks that count as coverage, and what they give a list of points.

mod nearest;
mod points;
mod senders;

use tg_base::parallel;
use tg_geom::{Network, NetworkError, Site, SiteId};
use tg_graph::Graph;
use tg_graph::ability::{CoveredRegion, NewLinks};

use crate::PlanError;

pub use senders::{PointCover, Senders};

/// The disks that count: all, or those that send a message from some roots.
///
/// ```
/// use tg_plan::{Coverage, Graph, Network, Site, SiteId};
///
/// let network = Network::new([0.0, 2.0, 5.0].map(|x| Site::new([x], 2.0)))?;
/// let graph = Graph::from(&network);
/// let all = Coverage::of_all(graph)?.points(&[[4.0]])?[0];
/// assert_eq!((all.count, all.nearest), (2, Some(SiteId::new(2))));
/// let rooted = Coverage::from_roots(graph, &[SiteId::new(0)], None)?.points(&[[4.0]])?[0];
/// assert_eq!((rooted.count, rooted.nearest, rooted.hops), (1, Some(SiteId::new(1)), Some(2)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Coverage<'a, const D: usize> {
    network: &'a Network<D>,
    senders: Senders,
}

impl<'a, const D: usize> Coverage<'a, D> {
    /// Every disk counts.
    ///
    /// # Errors
    /// If the links of the model are not those of disks.
    pub fn of_all(graph: Graph<'a, D>) -> Result<Self, PlanError> {
        match (graph.model().new_links(), graph.model().covered_region()) {
            (NewLinks::BySiteTree, CoveredRegion::Disks) => {
                Ok(Self { network: graph.network(), senders: Senders::all(graph.network().len()) })
            }
            (NewLinks::ByLoss, _) | (_, CoveredRegion::Grid) => Err(PlanError::PredictedLinks),
            (NewLinks::Refused, _) | (_, CoveredRegion::Refused) => Err(PlanError::ListedLinks),
        }
    }

    /// The disks of `roots` count, and those of the relays that they reach. With `max_hops`, a point is
    /// at most that many hops from a root, so at 1 only the roots count. It costs one search.
    ///
    /// # Errors
    /// If the model lists its links.
    #[inline(never)]
    pub fn from_roots(
        graph: Graph<'a, D>,
        roots: &[SiteId],
        max_hops: Option<u32>,
    ) -> Result<Self, PlanError> {
        let network = Self::of_all(graph)?.network;
        Ok(Self { network, senders: Senders::from_roots(graph, roots, max_hops) })
    }

    /// The disks of these senders.
    #[doc(hidden)]
    pub fn of_senders(graph: Graph<'a, D>, senders: Senders) -> Result<Self, PlanError> {
        Ok(Self { senders, ..Self::of_all(graph)? })
    }

    /// The sites whose disks count, in order. [`Region`](crate::Region) makes an area of them.
    pub fn senders(&self) -> impl Iterator<Item = SiteId> {
        self.senders.iter()
    }

    /// What covers each point, exactly and on all threads. A disk that holds a whole box of points is
    /// counted once for all of them.
    ///
    /// # Errors
    /// If a coordinate is not valid for a site.
    #[inline(never)]
    pub fn points(&self, points: &[[f64; D]]) -> Result<Vec<PointCover>, NetworkError> {
        // A tree of whole numbers has a shortcut that holds only for disks of whole numbers too.
        const NOT_WHOLE: f64 = 0.5;
        let points = Network::new(points.iter().map(|&point| Site::new(point, NOT_WHOLE)))?;
        let (disks, points) = parallel::join(|| self.network.tree(), || points.tree());
        let hops =
            parallel::tabulate(self.network.len(), |slot| self.senders.hops(disks.ids()[slot]));
        let tallies = points::tally(disks, &hops, points);
        let answer = |&slot: &u32| {
            let points::Tally { count, nearest, hops } = tallies[slot as usize];
            self.senders.cover(count, nearest, hops)
        };
        Ok(points.slots().iter().map(answer).collect())
    }
}
