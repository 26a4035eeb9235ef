//! The disks that count as coverage, and what they give a list of points.

mod nearest;
mod points;

use tg_base::parallel;
use tg_geom::{Network, NetworkError, Site, SiteId};
use tg_graph::ability::{CoveredRegion, NewLinks};
use tg_graph::{BfsOptions, Graph};

use crate::PlanError;

/// The hops of a disk that does not count, and of a point that no disk covers.
const NO_HOPS: u32 = u32::MAX;

/// What covers one point. [`Coverage`] has an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PointCover {
    /// The number of disks over it.
    pub count: u32,
    /// The nearest of their sites, or the first of those.
    pub nearest: Option<SiteId>,
    /// With roots, the fewest hops from one of them, the last hop to the point included.
    pub hops: Option<u32>,
}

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
    /// With roots, the hops that a point in each disk takes.
    hops: Option<Vec<u32>>,
}

impl<'a, const D: usize> Coverage<'a, D> {
    /// Every disk counts.
    ///
    /// # Errors
    /// If the model lists its links.
    pub fn of_all(graph: Graph<'a, D>) -> Result<Self, PlanError> {
        match (graph.model().new_links(), graph.model().covered_region()) {
            (NewLinks::BySiteTree, CoveredRegion::Disks) => {
                Ok(Self { network: graph.network(), hops: None })
            }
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
        let mut hops = vec![NO_HOPS; network.len()];
        if let Some(between_sites) = max_hops.unwrap_or(u32::MAX).checked_sub(1) {
            let mut search = graph.search();
            let tree = search.run(roots, &BfsOptions::default().with_max_hops(between_sites));
            hops = parallel::tabulate(network.len(), |index| {
                let site = SiteId::new(index as u32);
                let sends = |&hops: &u32| hops == 0 || graph.model().relays(site);
                tree.hops(site).filter(sends).map_or(NO_HOPS, |hops| hops + 1)
            });
        }
        Ok(Self { network, hops: Some(hops) })
    }

    /// The sites whose disks count, in order. [`Region`](crate::Region) makes an area of them.
    pub fn senders(&self) -> impl Iterator<Item = SiteId> {
        self.network.ids().filter(|&site| self.hops(site) != NO_HOPS)
    }

    fn hops(&self, site: SiteId) -> u32 {
        self.hops.as_ref().map_or(0, |hops| hops[site.index()])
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
        let hops = parallel::tabulate(self.network.len(), |slot| self.hops(disks.ids()[slot]));
        let tallies = points::tally(disks, &hops, points);
        let answer = |&slot: &u32| {
            let points::Tally { count, nearest, hops } = tallies[slot as usize];
            let hops = (count > 0 && self.hops.is_some()).then_some(hops);
            PointCover { count, nearest: (count > 0).then_some(nearest), hops }
        };
        Ok(points.slots().iter().map(answer).collect())
    }
}
