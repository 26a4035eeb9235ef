//! Measures the real stretch of a spanner.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use tg_base::parallel;
use tg_geom::{Network, SiteId};
use tg_graph::Digraph;

use super::Spanner;

/// Lengths are rounded sums, so a path may seem longer than it is by this share.
const ROUNDING: f64 = 1e-9;

/// Why a [`Spanner`] is not one of a network.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SpannerFault {
    /// The spanner, first, and the network have different numbers of sites.
    #[error("the spanner has {0} sites, but the network has {1}")]
    SiteCount(usize, usize),
    /// This edge is not a link.
    #[error("edge {0} -> {1} is not a link")]
    NotALink(SiteId, SiteId),
    /// The spanner has no path for this link within its stretch.
    #[error("link {0} -> {1} has no path within the stretch")]
    NoShortPath(SiteId, SiteId),
}

impl Spanner {
    /// Checks that every edge is a link of `network`, and returns the real stretch: the largest
    /// ratio of a shortest path in the spanner to one in the network, or 1 if there are no links.
    ///
    /// The largest ratio is that of a single link, so each site runs Dijkstra's search until it has
    /// met all the sites in its disk. The time grows with the number of links, but the memory is
    /// O(n) a thread.
    ///
    /// # Errors
    /// If the spanner is of another network, an edge is no link, or the real stretch exceeds
    /// [`Spanner::stretch`] by more than one part in 10^9.
    pub fn check<const D: usize>(&self, network: &Network<D>) -> Result<f64, SpannerFault> {
        let (graph, sites) = (self.graph(), network.len());
        if graph.vertex_count() != sites {
            return Err(SpannerFault::SiteCount(graph.vertex_count(), sites));
        }
        if let Some((from, to)) = self.edges().find(|&(from, to)| !network.links(from, to)) {
            return Err(SpannerFault::NotALink(from, to));
        }
        // In the tree's order, one search finds the sites of the last still in the cache.
        let senders = network.tree().ids();
        let allowed = self.stretch() * (1.0 + ROUNDING);
        let share = sites.div_ceil(8 * rayon::current_num_threads()).max(256);
        let measure = |senders: &[SiteId]| {
            let mut search = Dijkstra::new(network, graph);
            let mut stretches = senders.iter().map(|&from| search.stretch_from(from, allowed));
            stretches.try_fold(1.0, |worst, stretch| Ok(stretch?.max(worst)))
        };
        let shares: Vec<Result<f64, _>> = parallel::map(senders.chunks(share), measure);
        shares.into_iter().try_fold(1.0, |worst, stretch| Ok(stretch?.max(worst)))
    }
}

struct Dijkstra<'a, const D: usize> {
    network: &'a Network<D>,
    graph: &'a Digraph,
    /// Infinite between searches.
    lengths: Vec<f64>,
    touched: Vec<u32>,
    /// The bits of a length order as the length does.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

impl<'a, const D: usize> Dijkstra<'a, D> {
    fn new(network: &'a Network<D>, graph: &'a Digraph) -> Self {
        let lengths = vec![f64::INFINITY; network.len()];
        Self { network, graph, lengths, touched: Vec::new(), queue: BinaryHeap::new() }
    }

    /// The largest stretch of a link out of `from`.
    fn stretch_from(&mut self, from: SiteId, allowed: f64) -> Result<f64, SpannerFault> {
        self.touched.drain(..).for_each(|site| self.lengths[site as usize] = f64::INFINITY);
        self.queue.clear();
        self.offer(from.get(), 0.0);
        let (network, mut worst) = (self.network, 1.0);
        for to in network.links_from(from) {
            let (path, direct) =
                (self.length_to(to), network[from].distance(&network[to].position));
            if path.is_infinite() || path / allowed > direct {
                return Err(SpannerFault::NoShortPath(from, to));
            }
            if path > worst * direct {
                worst = path / direct;
            }
        }
        Ok(worst)
    }

    /// Carries the search on until no path to `to` can be shorter.
    fn length_to(&mut self, to: SiteId) -> f64 {
        let sites = self.network.sites();
        while let Some(&Reverse((bits, site))) = self.queue.peek()
            && bits < self.lengths[to.index()].to_bits()
        {
            self.queue.pop();
            let length = f64::from_bits(bits);
            if length == self.lengths[site as usize] {
                for &next in self.graph.successors(site) {
                    let step = sites[site as usize].distance(&sites[next as usize].position);
                    self.offer(next, length + step);
                }
            }
        }
        self.lengths[to.index()]
    }

    #[inline]
    fn offer(&mut self, site: u32, length: f64) {
        if length < self.lengths[site as usize] {
            self.lengths[site as usize] = length;
            self.touched.push(site);
            self.queue.push(Reverse((length.to_bits(), site)));
        }
    }
}
