//! Who is served, who is safe, and what each failure costs.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use tg_base::parallel;
use tg_geom::SiteId;
use tg_graph::Graph;

use super::Critical;
use super::dominators::below_in_both;
use super::reliance::Reliance;
use super::repair::{Repair, each_failure};
use crate::NO_HOPS;
use crate::walk::{Way, relaying};

/// The state of a network with its roots.
///
/// A site is *served* if it reaches a root and is reached from one, each within the hop limit if there
/// is one. It is *safe* if it stays served whichever one other site fails. A root can fail too, unless it
/// is the only one. It costs as much as a [`Critical`] in each direction.
///
/// ```
/// use tg_plan::{Graph, Network, Service, Site, SiteId};
///
/// let network = Network::new([0.0, 1.0, 2.0, 3.0].map(|x| Site::new([x], 1.0)))?;
/// let service = Service::new(Graph::from(&network), &[SiteId::new(0)], Some(2));
/// assert_eq!(service.served(), [true, true, true, false]);
/// assert_eq!(service.safe(), [true, true, false, false]);
/// assert_eq!(service.critical().counts(), [2, 1, 0, 0]);
/// # Ok::<(), tg_graph::NetworkError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Service {
    served: Vec<bool>,
    safe: Vec<bool>,
    critical: Critical,
}

impl Service {
    /// The service of `graph` from `roots`, which send and receive whether they relay or not.
    #[inline(never)]
    pub fn new<const D: usize>(
        graph: Graph<'_, D>,
        roots: &[SiteId],
        max_hops: Option<u32>,
    ) -> Self {
        let Losses { served, safe, counts } =
            Losses::new(graph, roots, Way::for_service(graph.model()), max_hops);
        Self { served, safe, critical: Critical { counts } }
    }

    /// Whether each site is served.
    pub fn served(&self) -> &[bool] {
        &self.served
    }

    /// Whether each site is safe.
    pub fn safe(&self) -> &[bool] {
        &self.safe
    }

    /// How many other sites are no longer served when each one fails.
    pub fn critical(&self) -> &Critical {
        &self.critical
    }
}

/// A [`Service`] in which a site needs only some of the ways.
pub(super) struct Losses {
    served: Vec<bool>,
    safe: Vec<bool>,
    pub counts: Vec<u32>,
}

impl Losses {
    /// `ways` says by which of its links a site depends on others.
    pub fn new<const D: usize>(
        graph: Graph<'_, D>,
        roots: &[SiteId],
        ways: &[Way],
        max_hops: Option<u32>,
    ) -> Self {
        let (network, model) = (graph.network(), relaying(graph, roots));
        let graph = Graph::new(network, &model).expect("the model keeps its sites");
        let firm = only_root(roots, network.len());
        let Some(limit) = binding(max_hops, network.len()) else {
            let thin = graph.thin_in_order();
            let reliances =
                parallel::map(ways, |&way| Reliance::of_all_paths(graph, &thin, roots, way));
            return Self::of_subtrees(&reliances, firm);
        };
        // Built here, these are not built by both searches at once.
        network.tree().slots();
        let reliances =
            parallel::map(ways, |&way| Reliance::of_shortest_paths(graph, roots, way, limit));
        let repairs = parallel::map(&reliances, |reliance| Repair::new(graph, reliance, limit));
        Self::of_repairs(&reliances, firm, &|failed| {
            let detours = repairs.iter().flat_map(|repair| repair.without(failed));
            detours.filter(|detour| detour.hops == NO_HOPS).map(|detour| detour.site).collect()
        })
    }

    fn before_failures(reliances: &[Reliance]) -> Self {
        let sites = (0..reliances[0].numbers.len() as u32).map(SiteId::new);
        let served = Vec::from_iter(sites.map(|site| reliances.iter().all(|way| way.has(site))));
        Self { safe: served.clone(), counts: vec![0; served.len()], served }
    }

    /// Without a limit, a failure loses its subtree in each direction.
    fn of_subtrees(reliances: &[Reliance], firm: Option<SiteId>) -> Self {
        let mut losses = Self::before_failures(reliances);
        let sites = (0..losses.served.len() as u32).map(SiteId::new);

        for reliance in reliances {
            let is_served = reliance
                .in_preorder()
                .into_iter()
                .skip(1)
                .map(|site| losses.served[site.index()].into());
            let before = Vec::from_iter(parallel::prefix_sums(is_served));
            for site in sites.clone().filter(|&site| reliance.has(site)) {
                let ranks = reliance.subtree(site);
                losses.counts[site.index()] +=
                    (before[ranks.end as usize - 1] - before[ranks.start as usize]) as u32;
                losses.safe[site.index()] &=
                    reliance.parent(site).is_none_or(|parent| Some(parent) == firm);
            }
        }
        if let [down, up] = reliances {
            let served = Vec::from_iter(sites.filter(|site| losses.served[site.index()]));
            let subtrees =
                Vec::from_iter(served.iter().map(|&site| [down, up].map(|way| way.subtree(site))));
            for (site, shared) in served.iter().zip(below_in_both(&subtrees, losses.served.len())) {
                losses.counts[site.index()] -= shared;
            }
        }
        losses
    }

    /// `lost` gives the sites that a failure takes a way from.
    fn of_repairs(
        reliances: &[Reliance],
        firm: Option<SiteId>,
        lost: &(dyn Fn(SiteId) -> Vec<SiteId> + Sync),
    ) -> Self {
        let mut losses = Self::before_failures(reliances);
        let is_safe = Vec::from_iter(losses.served.iter().copied().map(AtomicBool::new));
        let count = |&failed: &SiteId| {
            let mut lost = lost(failed);
            lost.retain(|site| losses.served[site.index()]);
            if reliances.len() > 1 {
                lost.sort_unstable();
                lost.dedup();
            }
            if Some(failed) != firm {
                lost.iter().for_each(|site| is_safe[site.index()].store(false, Relaxed));
            }
            (failed, lost.len() as u32)
        };
        let counts = each_failure(reliances, &|failed| Vec::from_iter(failed.iter().map(count)));
        counts.into_iter().flatten().for_each(|(site, count)| losses.counts[site.index()] = count);
        Self { safe: is_safe.into_iter().map(AtomicBool::into_inner).collect(), ..losses }
    }
}

/// The root that cannot fail, because it is the only one among `count` sites.
pub(crate) fn only_root(roots: &[SiteId], count: usize) -> Option<SiteId> {
    let mut roots = roots.iter().copied().filter(|root| root.index() < count);
    roots.next().filter(|&first| roots.all(|other| other == first))
}

/// The limit, unless no path among `count` sites is that long.
pub(crate) fn binding(max_hops: Option<u32>, count: usize) -> Option<u32> {
    max_hops.filter(|&hops| (hops as usize) < count)
}
