//! Exact hop counts, by breadth-first searches that stop early.

use std::fmt;

use tg_base::parallel::{self, GRAIN, Pool};
use tg_geom::{Network, SiteId};
use tg_graph::{Bfs, BfsOptions, BfsTree, Graph, LinkBlocks};

use crate::bulk::{self, AnsweredBy, Batch, BulkMethod, Choice, Found, Job};
use crate::points::{as_listeners, check_points};
use crate::{BuildOptions, HopLabels, HopOracle, PointError, PointOracle, ReachOracle};

/// The fewest links from a site to a site or to a point. A direct link is 1 hop, a site is 0 hops
/// from itself, and a point is one hop beyond the first site reached whose disk holds it.
///
/// A query costs one [`Bfs`] up to its target. Without an oracle, an unreachable target costs a
/// search of all that the source reaches. Scratch space is O(n) a thread, and is kept for reuse.
///
/// ```
/// use tg_oracle::{ExactHops, LabelOracle, Network, Site, SiteId};
///
/// let sites = [Site::new([0.0], 4.0), Site::new([4.0], 2.0), Site::new([6.0], 1.0)];
/// let network = Network::new(sites)?;
/// let oracle = LabelOracle::build(&network);
/// let exact = ExactHops::new(&network).with_oracle(&oracle);
/// let (first, last) = (SiteId::new(0), SiteId::new(2));
/// assert_eq!(exact.hops_batch(&[(first, last), (last, first)]), [Some(2), None]);
/// assert_eq!(exact.hops_to_point(first, &[7.0])?, Some(3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct ExactHops<'a, const D: usize> {
    graph: Graph<'a, D>,
    filter: Option<&'a dyn ReachOracle>,
    max_hops: u32,
    idle: Pool<Bfs<'a, D>>,
}

impl<'a, const D: usize> ExactHops<'a, D> {
    /// Builds the network's site tree, if it has none.
    pub fn new(network: &'a Network<D>) -> Self {
        Self::of_graph(network.into())
    }

    /// [`ExactHops::new`] under a link model. Only disks reach a point here.
    #[doc(hidden)]
    pub fn of_graph(graph: Graph<'a, D>) -> Self {
        graph.network().tree();
        Self { graph, filter: None, max_hops: u32::MAX, idle: Pool::default() }
    }

    /// Takes a path of more links than this for no path, and searches no further.
    #[doc(hidden)]
    #[must_use]
    pub fn with_max_hops(self, max_hops: u32) -> Self {
        Self { max_hops, ..self }
    }

    /// Skips the search when `oracle`, which must be of the same network, says "unreachable".
    #[must_use]
    pub fn with_oracle(self, oracle: &'a dyn ReachOracle) -> Self {
        Self { filter: Some(oracle), ..self }
    }

    /// The hops from `from` to `to`; `None` if there is no path.
    pub fn hops(&self, from: SiteId, to: SiteId) -> Option<u32> {
        self.hops_batch(&[(from, to)])[0]
    }

    /// The hops of each pair, in order, on all threads. Pairs with the same source share a search;
    /// or those with the same target, if that makes fewer searches.
    pub fn hops_batch(&self, pairs: &[(SiteId, SiteId)]) -> Vec<Option<u32>> {
        self.answer(pairs, Choice::Searches).0
    }

    /// [`ExactHops::hops_batch`], which may list the links within the memory that `options` allow.
    /// If a few searches show that to be quicker, it then searches from both ends of each pair, or
    /// by landmarks, or from 512 sources at once, or builds [`HopLabels`]. Nothing is kept for the next batch.
    ///
    /// ```
    /// use tg_oracle::{BuildOptions, ExactHops, Network, Site, SiteId};
    ///
    /// let row = Network::new((0..1000).map(|x| Site::new([f64::from(x)], 1.0)))?;
    /// let pairs = Vec::from_iter(row.ids().map(|site| (site, SiteId::new(999 - site.get()))));
    /// let hops = ExactHops::new(&row).hops_in_bulk(&pairs, &BuildOptions::default());
    /// assert_eq!(hops[..3], [Some(999), Some(997), Some(995)]);
    /// # Ok::<(), tg_oracle::NetworkError>(())
    /// ```
    pub fn hops_in_bulk(
        &self,
        pairs: &[(SiteId, SiteId)],
        options: &BuildOptions,
    ) -> Vec<Option<u32>> {
        self.hops_and_labels(pairs, options).0
    }

    /// [`ExactHops::hops_in_bulk`], and the labels if it built them.
    #[doc(hidden)]
    pub fn hops_and_labels(
        &self,
        pairs: &[(SiteId, SiteId)],
        options: &BuildOptions,
    ) -> (Vec<Option<u32>>, Option<HopLabels>) {
        match self.answer(pairs, Choice::Quickest(options)) {
            (answers, AnsweredBy::Labels(labels)) => (answers, Some(labels)),
            (answers, _) => (answers, None),
        }
    }

    /// Answers by `method` whether that pays or not, and with no limit on memory. `None` if it takes
    /// more than `most_ticks`, of one or two nanoseconds each.
    #[doc(hidden)]
    pub fn hops_by(
        &self,
        method: BulkMethod,
        pairs: &[(SiteId, SiteId)],
        most_ticks: f64,
    ) -> Option<Vec<Option<u32>>> {
        match self.answer(pairs, Choice::Only(method, most_ticks)) {
            (_, AnsweredBy::Nothing) => None,
            (answers, _) => Some(answers),
        }
    }

    #[inline(never)]
    pub(crate) fn answer(
        &self,
        pairs: &[(SiteId, SiteId)],
        choice: Choice<'_>,
    ) -> (Vec<Option<u32>>, AnsweredBy) {
        let possible = self.filter.map(|filter| filter.reaches_batch(pairs));
        let (jobs, reverse) = fewest_searches(pairs, possible.as_deref());
        let far_end = |&(_, query): &Job| if reverse { pairs[query].0 } else { pairs[query].1 };
        let search = &|jobs: &[Job]| {
            self.with_search(|search| {
                let options =
                    BfsOptions::default().with_reverse(reverse).with_max_hops(self.max_hops);
                let options = options.with_targets(jobs.iter().map(far_end));
                let tree = search.run(&[jobs[0].0], &options);
                let hops = options.targets.iter().map(|&target| tree.hops(target)).collect();
                let depth = tree.reached().last().and_then(|&last| tree.hops(last)).unwrap_or(0);
                Found { hops, reached: tree.reached().len(), depth }
            })
        };
        let search_all = &|root, reverse, read: &mut dyn FnMut(&BfsTree)| {
            let options = BfsOptions::default().with_reverse(reverse);
            self.with_search(|search| read(search.run(&[root], &options)));
        };
        let list = &|most_blocks| LinkBlocks::new(self.graph, most_blocks);
        let (sites, max_hops) = (self.graph.network().len(), self.max_hops);
        Batch { pairs, jobs: &jobs, sites, max_hops, search, search_all, list }.answer(choice)
    }

    /// The hops from `from` to `point`; `None` if it reaches no site whose disk holds the point.
    ///
    /// # Errors
    /// If the point has a coordinate that no site could have.
    pub fn hops_to_point(&self, from: SiteId, point: &[f64; D]) -> Result<Option<u32>, PointError> {
        Ok(self.hops_to_point_batch(&[(from, *point)])?[0])
    }

    /// The hops of each query, in order, on all threads. Those with the same source share a search.
    ///
    /// # Errors
    /// If a point has a coordinate that no site could have.
    #[inline(never)]
    pub fn hops_to_point_batch(
        &self,
        queries: &[(SiteId, [f64; D])],
    ) -> Result<Vec<Option<u32>>, PointError> {
        check_points(queries.iter().map(|query| &query.1))?;
        let possible = self.filter.map(|filter| {
            PointOracle::of_graph(self.graph, filter, || self.graph.relay_components())
                .reaches_batch(queries)
        });
        let jobs = jobs(queries.iter().map(|query| query.0), possible.transpose()?.as_deref());
        let search = |jobs: &[Job]| {
            let points = as_listeners(jobs.iter().map(|&(_, query)| queries[query].1));
            let hops =
                self.with_search(|search| search.hops_to_points(jobs[0].0, &points, self.max_hops));
            Found { hops, ..Found::default() }
        };
        let mut answers = vec![None; queries.len()];
        bulk::search_from(&search, &bulk::by_root(&jobs), &mut answers);
        Ok(answers)
    }

    /// Lends `work` some scratch space.
    fn with_search<R>(&self, work: impl FnOnce(&mut Bfs<'a, D>) -> R) -> R {
        self.idle.with(|| self.graph.search(), work)
    }
}

/// It is exact, so its ε is 0. Unlike the trait's other oracles, it runs a batch on all threads.
impl<const D: usize> HopOracle for ExactHops<'_, D> {
    fn hops(&self, from: SiteId, to: SiteId) -> Option<u32> {
        Self::hops(self, from, to)
    }

    fn hops_batch(&self, pairs: &[(SiteId, SiteId)]) -> Vec<Option<u32>> {
        Self::hops_batch(self, pairs)
    }

    fn epsilon(&self) -> f64 {
        0.0
    }

    /// It holds only scratch space, which is not counted.
    fn bytes(&self) -> usize {
        0
    }
}

impl<const D: usize> fmt::Debug for ExactHops<'_, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExactHops")
            .field("sites", &self.graph.network().len())
            .finish_non_exhaustive()
    }
}

/// The jobs by source, or by target if those are fewer, and whether they are.
fn fewest_searches(pairs: &[(SiteId, SiteId)], possible: Option<&[bool]>) -> (Vec<Job>, bool) {
    let forward = || jobs(pairs.iter().map(|pair| pair.0), possible);
    let backward = || jobs(pairs.iter().map(|pair| pair.1), possible);
    let (forward, backward) = if pairs.len() < GRAIN {
        (forward(), backward())
    } else {
        parallel::join(forward, backward)
    };
    let reverse = bulk::by_root(&backward).len() < bulk::by_root(&forward).len();
    (if reverse { backward } else { forward }, reverse)
}

/// The queries that an oracle has not ruled out, by root.
fn jobs(roots: impl Iterator<Item = SiteId>, possible: Option<&[bool]>) -> Vec<Job> {
    let is_open = |&(_, query): &Job| possible.is_none_or(|possible| possible[query]);
    sorted(roots.zip(0..).filter(is_open).collect())
}

/// Not generic, so that the sort is compiled once.
fn sorted(mut jobs: Vec<Job>) -> Vec<Job> {
    jobs.sort_unstable_by_key(|job| job.0);
    jobs
}
