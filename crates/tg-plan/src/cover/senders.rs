//! The sites whose signal counts as coverage, under any link model.

use tg_base::parallel;
use tg_geom::SiteId;
use tg_graph::{BfsOptions, Gateways, Graph};

use crate::NO_HOPS;

/// What covers one point. [`Coverage`](crate::Coverage) has an example.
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

/// The sites that send a message from some roots, or all sites.
#[derive(Clone, Debug)]
pub struct Senders {
    count: usize,
    /// For each site, the hops to a place that it covers, or [`NO_HOPS`]. `None` without roots.
    hops: Option<Vec<u32>>,
}

impl Senders {
    /// All of `count` sites.
    pub fn all(count: usize) -> Self {
        Self { count, hops: None }
    }

    /// The roots, and the relays that they reach with a hop of `max_hops` to spare.
    #[inline(never)]
    pub fn from_roots<const D: usize>(
        graph: Graph<'_, D>,
        roots: &[SiteId],
        max_hops: Option<u32>,
    ) -> Self {
        let count = graph.network().len();
        let mut hops = vec![NO_HOPS; count];
        if let Some(between_sites) = max_hops.unwrap_or(u32::MAX).checked_sub(1) {
            let mut search = graph.search();
            let tree = search.run(roots, &BfsOptions::default().with_max_hops(between_sites));
            hops = parallel::tabulate(count, |index| {
                let site = SiteId::new(index as u32);
                let sends = |&hops: &u32| hops == 0 || graph.model().relays(site);
                tree.hops(site).filter(sends).map_or(NO_HOPS, |hops| hops + 1)
            });
        }
        Self { count, hops: Some(hops) }
    }

    /// Only those of these that are served, which is when they also reach one of `roots` within `max_hops`.
    #[must_use]
    pub fn served<const D: usize>(
        mut self,
        graph: Graph<'_, D>,
        roots: &[SiteId],
        max_hops: Option<u32>,
    ) -> Self {
        let routes = Gateways::new(graph, roots, max_hops);
        for (site, hops) in graph.network().ids().zip(self.hops.iter_mut().flatten()) {
            *hops = if routes.serves(site) { *hops } else { NO_HOPS };
        }
        self
    }

    /// The sites, in order.
    pub fn iter(&self) -> impl Iterator<Item = SiteId> {
        (0..self.count as u32).map(SiteId::new).filter(|&site| self.has(site))
    }

    pub(crate) fn has(&self, site: SiteId) -> bool {
        site.index() < self.count && self.hops(site) != NO_HOPS
    }

    /// The hops to a place that `site` covers; 0 without roots.
    pub(super) fn hops(&self, site: SiteId) -> u32 {
        self.hops.as_ref().map_or(0, |hops| hops[site.index()])
    }

    /// The cover of a point that `count` of these send to, of which one is the `nearest`, and one has the
    /// fewest `hops`.
    pub(super) fn cover(&self, count: u32, nearest: SiteId, hops: u32) -> PointCover {
        let hops = (count > 0 && self.hops.is_some()).then_some(hops);
        PointCover { count, nearest: (count > 0).then_some(nearest), hops }
    }

    /// The cover of a point that hears these senders, of which one is the `nearest`.
    pub fn cover_by(&self, heard: &[SiteId], nearest: Option<SiteId>) -> PointCover {
        let hops = heard.iter().map(|&site| self.hops(site)).min().unwrap_or(0);
        self.cover(heard.len() as u32, nearest.unwrap_or(SiteId::new(0)), hops)
    }
}
