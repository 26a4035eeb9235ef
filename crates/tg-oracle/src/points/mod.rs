//! Whether a site reaches a point: find the point's last hops, and ask an oracle about each.
//!
//! *Last hops* are sites whose disks hold the point, such that every site whose disk holds it is
//! one of them or reaches one.

mod disk_lists;
mod forest;
mod nearest;
mod smallest;
#[cfg(test)]
mod tests;

use std::borrow::Borrow;

use disk_lists::DiskLists;
use forest::DiagramForest;

pub(crate) use smallest::SmallestDisks;
use tg_base::parallel::{self, Pool};
use tg_geom::predicate::outer;
use tg_geom::tree::{NearMisses, Node, SiteTree, Walk};
use tg_geom::{Network, Site, SiteId, ValueError, check_coordinate};

use tg_graph::ability::NewLinks;
use tg_graph::{Components, Graph, LastRelays};

use crate::{BuildError, BuildOptions, ReachOracle};

/// The queries that are put in spatial order together. It bounds a batch's working memory.
const ROUND: usize = 1 << 22;

/// The nodes of a batch's tree of points that make one parallel task.
const TASK: usize = 256;

/// How a [`PointOracle`] finds the few sites that could be the last hop to a point.
/// All give the same answers. Ψ is the largest radius over the smallest positive one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LastHops {
    /// Disks over the point, near ones first, without those that reach one found before.
    /// It works in any dimension, builds only the site tree, and is the fastest.
    #[default]
    Direct,
    /// The smallest disk over the point in each cone (de Berg, Theorem 10), found in site trees.
    /// It works in any dimension and takes O(n) space for any Ψ.
    DeBerg,
    /// A quadforest of power diagrams (Kaplan, Mulzer, Roditty and Seiferth, Theorem 4.3), in the
    /// plane only. It takes O(n log Ψ) space and O(log n log Ψ) a query.
    Kaplan,
}

impl LastHops {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Direct, Self::DeBerg, Self::Kaplan];

    /// A short name in lower case.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Direct => "direct",
            Self::DeBerg => "de-berg",
            Self::Kaplan => "kaplan",
        }
    }
}

tg_base::by_name!(LastHops, UnknownLastHops);

/// A name that no method of [`LastHops`] has.
///
/// ```
/// use tg_oracle::LastHops;
///
/// assert_eq!("de-berg".parse(), Ok(LastHops::DeBerg));
/// assert!("berg".parse::<LastHops>().unwrap_err().to_string().contains("direct, de-berg"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "no method for last hops is called {0:?}; there are {names}",
    names = tg_base::names::list(LastHops::ALL, LastHops::name)
)]
#[non_exhaustive]
pub struct UnknownLastHops(String);

/// A query point has a coordinate that no site could have.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("point {query}: coordinate {value:?} is {reason}")]
#[non_exhaustive]
pub struct PointError {
    /// The first query at fault, counted from 0.
    pub query: usize,
    /// Its coordinate.
    pub value: f64,
    /// What is wrong with it.
    pub reason: ValueError,
}

/// Accepts the points on which the link predicate is exact.
pub(crate) fn check_points<'a, const D: usize>(
    points: impl IntoIterator<Item = &'a [f64; D]>,
) -> Result<(), PointError> {
    for (query, point) in points.into_iter().enumerate() {
        for &value in point {
            check_coordinate(value).map_err(|reason| PointError { query, value, reason })?;
        }
    }
    Ok(())
}

/// Points that passed [`check_points`], as sites of radius 0.
pub(crate) fn as_listeners<const D: usize>(points: impl Iterator<Item = [f64; D]>) -> Network<D> {
    Network::new(points.map(|point| Site::new(point, 0.0))).expect("the points were checked")
}

/// Takes `walk` below the node at `index`, to the children whose disks may hold its point.
#[inline(always)]
fn open_covering<const D: usize>(walk: &mut Walk<'_, D>, index: usize) {
    #[cfg(test)]
    tests::OPENED.set(tests::OPENED.get() + 1);
    walk.open_if(index, |child, gap| gap <= outer(child.max_radius));
}

#[derive(Clone, Debug)]
enum Finder<'a, const D: usize> {
    Direct,
    /// Under a link model. A site that does not relay is a last hop of its own messages only.
    Relays(LastRelays<'a, D>),
    /// Under a link model whose disks link no point.
    Nothing,
    DeBerg(SmallestDisks<D>),
    Kaplan(Box<DiagramForest>),
}

/// Says whether a site reaches a point: whether it reaches a site whose closed disk holds it.
///
/// It wraps any [`ReachOracle`] of the same network, and a query costs one search for
/// [`LastHops`] and a few questions to that oracle. On the globe, points come from
/// [`sphere::position`](crate::sphere::position).
///
/// ```
/// use tg_oracle::{LabelOracle, Network, PointOracle, Site, SiteId};
///
/// let network = Network::new([Site::new([0.0, 0.0], 5.0), Site::new([5.0, 0.0], 2.0)])?;
/// let coverage = PointOracle::new(&network, LabelOracle::build(&network));
/// let (mast, relay) = (SiteId::new(0), SiteId::new(1));
/// assert!(coverage.reaches(mast, &[7.0, 0.0])?); // on the relay's circle
/// assert_eq!(coverage.reaches_batch(&[(mast, [7.5, 0.0]), (relay, [4.0, 1.0])])?, [false, true]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PointOracle<'a, O, const D: usize> {
    oracle: O,
    search: PointSearch<'a, D>,
}

/// All that does not depend on the type of the oracle.
#[derive(Clone, Debug)]
struct PointSearch<'a, const D: usize> {
    network: &'a Network<D>,
    finder: Finder<'a, D>,
}

impl<'a, O: ReachOracle, const D: usize> PointOracle<'a, O, D> {
    /// Wraps `oracle` with [`LastHops::Direct`], and builds the site tree if there is none.
    pub fn new(network: &'a Network<D>, oracle: O) -> Self {
        network.tree();
        Self { oracle, search: PointSearch { network, finder: Finder::Direct } }
    }

    /// [`PointOracle::new`] under a link model. `relays` gives its
    /// [`Graph::relay_components`], which plain disks do not need.
    #[doc(hidden)]
    pub fn of_graph<C: Borrow<Components>>(
        graph: Graph<'a, D>,
        oracle: O,
        relays: impl FnOnce() -> C,
    ) -> Self {
        let network = graph.network();
        let finder = match graph.model().new_links() {
            NewLinks::BySiteTree if graph.model().is_plain() => return Self::new(network, oracle),
            NewLinks::BySiteTree => Finder::Relays(LastRelays::new(network, relays().borrow())),
            NewLinks::ByLoss | NewLinks::Refused => Finder::Nothing,
        };
        Self { oracle, search: PointSearch { network, finder } }
    }

    /// Wraps `oracle` with any method.
    ///
    /// # Errors
    /// If the method does not exist in this dimension, or would not fit in memory.
    pub fn with_method(
        network: &'a Network<D>,
        oracle: O,
        method: LastHops,
        options: &BuildOptions,
    ) -> Result<Self, BuildError> {
        let finder = match method {
            LastHops::Direct => return Ok(Self::new(network, oracle)),
            LastHops::DeBerg => Finder::DeBerg(SmallestDisks::new(network)),
            LastHops::Kaplan => {
                let refusal = BuildError::Dimension { family: "kaplan point", needed: 2, found: D };
                let plane = network.as_dimension().ok_or(refusal)?;
                Finder::Kaplan(Box::new(DiagramForest::new(plane, options)?))
            }
        };
        Ok(Self { oracle, search: PointSearch { network, finder } })
    }

    /// The wrapped oracle, for questions about sites.
    pub fn oracle(&self) -> &O {
        &self.oracle
    }

    /// Whether `from` reaches `point`.
    ///
    /// # Errors
    /// If the point has a coordinate that no site could have.
    pub fn reaches(&self, from: SiteId, point: &[f64; D]) -> Result<bool, PointError> {
        check_points([point])?;
        Ok(self.search.any_last_hop(from, point, &mut NearMisses::default(), &mut |last| {
            self.oracle.reaches(from, last)
        }))
    }

    /// The answers to `queries`, in order, on all threads. It visits the points in spatial order,
    /// which is several times faster than asking one by one.
    ///
    /// # Errors
    /// If a point has a coordinate that no site could have.
    pub fn reaches_batch(&self, queries: &[(SiteId, [f64; D])]) -> Result<Vec<bool>, PointError> {
        self.search.reaches_batch(&self.oracle, queries)
    }

    /// The bytes held, with the oracle's and without the network's.
    pub fn bytes(&self) -> usize {
        let finder = match &self.search.finder {
            Finder::Direct | Finder::Relays(_) | Finder::Nothing => 0,
            Finder::DeBerg(disks) => disks.bytes(),
            Finder::Kaplan(forest) => forest.bytes(),
        };
        finder + self.oracle.bytes()
    }
}

tg_base::compile_once!(D => [PointSearch::<D>::any_last_hop, PointSearch::<D>::reaches_batch]);

impl<const D: usize> PointSearch<'_, D> {
    #[inline(never)]
    fn reaches_batch(
        &self,
        oracle: &dyn ReachOracle,
        queries: &[(SiteId, [f64; D])],
    ) -> Result<Vec<bool>, PointError> {
        check_points(queries.iter().map(|query| &query.1))?;
        let (mut answers, misses) = (vec![false; queries.len()], Pool::default());
        for (queries, answers) in queries.chunks(ROUND).zip(answers.chunks_mut(ROUND)) {
            let points = as_listeners(queries.iter().map(|query| query.1));

            let answer = |nodes| {
                misses.with(NearMisses::default, |misses| {
                    self.answer(oracle, queries, points.tree(), nodes, misses)
                })
            };
            let in_order = parallel::map(points.tree().nodes().chunks(TASK), answer);
            for (query, answer) in points.tree().ids().iter().zip(in_order.into_iter().flatten()) {
                answers[query.index()] = answer;
            }
        }
        Ok(answers)
    }

    /// The answers for the leaves among `nodes`, in order. `points` is the tree of `queries`.
    fn answer(
        &self,
        oracle: &dyn ReachOracle,
        queries: &[(SiteId, [f64; D])],
        points: &SiteTree<D>,
        nodes: &[Node<D>],
        misses: &mut NearMisses<D>,
    ) -> Vec<bool> {
        let leaves = nodes.iter().filter(|node| node.is_leaf());
        let slots = leaves.clone().flat_map(Node::slots);
        let queries: Vec<_> = slots.map(|slot| queries[points.ids()[slot].index()]).collect();
        let mut questions = Questions::new(queries.len());
        let mut is_complete = Vec::with_capacity(queries.len());
        if let Finder::Direct = self.finder {
            let mut disk_lists = DiskLists::new();
            for leaf in leaves {
                disk_lists.take(self.network.tree(), &points.leaf(leaf), misses);
                for (disks, are_all) in (0..leaf.slots().len()).map(|lane| disk_lists.disks(lane)) {
                    let query = is_complete.len();
                    disks.iter().for_each(|&last| questions.add(query, queries[query].0, last));
                    is_complete.push(are_all);
                }
            }
            questions.ask(oracle);
        }
        for (query, (from, point)) in queries.iter().enumerate() {
            if !questions.answers[query] && is_complete.get(query) != Some(&true) {
                self.any_last_hop(*from, point, misses, &mut |last| {
                    questions.add(query, *from, last);
                    false
                });
            }
        }
        questions.ask(oracle);
        questions.answers
    }

    /// Offers `accept` the last hops of `point` until it takes one, and returns whether it did.
    #[inline(never)]
    fn any_last_hop(
        &self,
        from: SiteId,
        point: &[f64; D],
        misses: &mut NearMisses<D>,
        accept: &mut dyn FnMut(SiteId) -> bool,
    ) -> bool {
        let mut found = Vec::new();
        match &self.finder {
            Finder::Direct => {
                return nearest::any_last_hop(self.network.tree(), point, misses, accept);
            }
            Finder::Relays(_) if self.network.get(from).is_some_and(|site| site.covers(point)) => {
                found.push(from)
            }
            Finder::Relays(relays) => relays.over(point, &mut found),
            Finder::Nothing => {}
            Finder::DeBerg(disks) => disks.last_hops(point, &mut found),
            // This finder exists only for D = 2.
            Finder::Kaplan(forest) => forest.last_hops(&[point[0], point[D - 1]], &mut found),
        }
        found.into_iter().any(accept)
    }
}

/// Questions about last hops, gathered for the oracle's batch. One yes settles a query.
struct Questions {
    pairs: Vec<(SiteId, SiteId)>,
    askers: Vec<usize>,
    answers: Vec<bool>,
}

impl Questions {
    fn new(queries: usize) -> Self {
        Self { pairs: Vec::new(), askers: Vec::new(), answers: vec![false; queries] }
    }

    #[inline]
    fn add(&mut self, query: usize, from: SiteId, last: SiteId) {
        self.pairs.push((from, last));
        self.askers.push(query);
    }

    fn ask(&mut self, oracle: &dyn ReachOracle) {
        for (query, reaches) in self.askers.drain(..).zip(oracle.reaches_batch(&self.pairs)) {
            self.answers[query] |= reaches;
        }
        self.pairs.clear();
    }
}
