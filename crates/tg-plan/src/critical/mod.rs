//! What each site's failure cuts off, for all sites at once.
//!
//! From roots, a site cuts off those below it in the dominator tree ([`reliance`]). Within a hop limit it
//! lengthens the way to some, and a search says which of those are then too far ([`repair`]). Without
//! roots, two dominator trees give the pieces of each component ([`pieces`]).

mod dominators;
mod grow;
mod pieces;
mod relays;
mod reliance;
mod repair;
mod service;

pub(crate) use reliance::Reliance;
pub(crate) use repair::{Detour, detours};
pub use service::Service;
pub(crate) use service::{binding, only_root};
use tg_base::sort;
use tg_geom::SiteId;
use tg_graph::{Graph, Thin};

use crate::walk::Way;
use service::Losses;

/// For every site, how many others its failure cuts off. The counts are exact.
///
/// It takes close to linear time and O(n) memory, however many links the disks have. A limit of K hops
/// takes up to K passes.
///
/// ```
/// use tg_plan::{Critical, Graph, Network, Site, SiteId};
///
/// let network = Network::new([0.0, 1.0, 2.0, 3.0].map(|x| Site::new([x], 1.0)))?;
/// let graph = Graph::from(&network);
/// assert_eq!(Critical::from_roots(graph, &[SiteId::new(0)]).counts(), [3, 2, 1, 0]);
/// assert_eq!(Critical::within_components(graph).counts(), [0, 1, 1, 0]);
/// # Ok::<(), tg_graph::NetworkError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Critical {
    counts: Vec<u32>,
}

/// The paths that a site needs. [`Critical::within_hops`] has an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paths {
    /// One from a root.
    #[default]
    FromRoots,
    /// One to a root.
    ToRoots,
    /// One of each, so that it is *served*.
    Both,
}

impl Paths {
    /// What the options `reverse` and `both` of the command ask for.
    #[doc(hidden)]
    pub fn needed(reverse: bool, both: bool) -> Self {
        match (both, reverse) {
            (true, _) => Self::Both,
            (false, true) => Self::ToRoots,
            (false, false) => Self::FromRoots,
        }
    }
}

impl Critical {
    /// Counts the other sites that lose every path from `roots`. A root can fail too.
    pub fn from_roots<const D: usize>(graph: Graph<'_, D>, roots: &[SiteId]) -> Self {
        Self::within_hops(graph, roots, Paths::FromRoots, None)
    }

    /// Counts the other sites that lose every path to `roots`.
    pub fn to_roots<const D: usize>(graph: Graph<'_, D>, roots: &[SiteId]) -> Self {
        Self::within_hops(graph, roots, Paths::ToRoots, None)
    }

    /// Counts the other sites that have these `paths` in at most `max_hops` links, and then have not.
    ///
    /// ```
    /// use tg_plan::{Critical, Graph, Network, Paths, Site, SiteId};
    ///
    /// let ring = [[0.0, 0.0], [2.0, 0.0], [3.0, 2.0], [1.0, 3.0], [-1.0, 2.0]];
    /// let network = Network::new(ring.map(|position| Site::new(position, 2.3)))?;
    /// let within = |hops| Critical::within_hops(Graph::from(&network), &[SiteId::new(0)], Paths::Both, hops);
    /// assert_eq!(within(None).counts(), [4, 0, 0, 0, 0]);
    /// assert_eq!(within(Some(2)).counts(), [4, 1, 0, 0, 1]);
    /// # Ok::<(), tg_graph::NetworkError>(())
    /// ```
    #[inline(never)]
    pub fn within_hops<const D: usize>(
        graph: Graph<'_, D>,
        roots: &[SiteId],
        paths: Paths,
        max_hops: Option<u32>,
    ) -> Self {
        let ways = match paths {
            Paths::FromRoots => &[Way::In],
            Paths::ToRoots => &[Way::Out],
            Paths::Both => Way::for_service(graph.model()),
        };
        Self { counts: Losses::new(graph, roots, ways, max_hops).counts }
    }

    /// Counts the other sites of the component that then lie outside the largest piece that is left
    /// of it. Sites that do not relay are in no component.
    #[inline(never)]
    pub fn within_components<const D: usize>(graph: Graph<'_, D>) -> Self {
        let Thin { sites, incoming } = graph.thin_in_order();
        let mut counts = vec![0; graph.network().len()];
        for (site, count) in sites.iter().zip(pieces::outside_largest(incoming)) {
            counts[site.index()] = count;
        }
        Self { counts }
    }

    /// The count of each site.
    pub fn counts(&self) -> &[u32] {
        &self.counts
    }

    /// The sites with a count above 0, largest first, and equal ones in order.
    pub fn ranked(&self) -> Vec<(SiteId, u32)> {
        let all = (0..).map(SiteId::new).zip(self.counts.iter().copied());
        let mut ranked = Vec::from_iter(all.filter(|&(_, count)| count > 0));
        sort::by_key(&mut ranked, |&(_, count)| (!count).into());
        ranked
    }
}
