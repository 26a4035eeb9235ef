//! Whether a site reaches a point: find the point's last hops, and ask an oracle about each.
//!
//! *Last hops* are sites whose disks hold the point, such that every site whose disk holds it is
//! one of them or links to one.

mod forest;
mod nearest;
mod smallest;
#[cfg(test)]
mod tests;
mod walk;

use forest::DiagramForest;
use nearest::Effort;

pub(crate) use smallest::SmallestDisks;
use tg_geom::{Network, Site, SiteId, ValueError, check_coordinate, parallel};

use crate::{BuildError, BuildOptions, ReachOracle};

/// The queries that are put in spatial order together. It bounds a batch's working memory.
const ROUND: usize = 1 << 22;

/// The queries whose last hops go to the oracle as one batch.
const TASK: usize = 1024;

/// How a [`PointOracle`] finds the few sites that could be the last hop to a point.
/// All give the same answers. Ψ is the largest radius over the smallest positive one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LastHops {
    /// Disks over the point, near ones first, without those that link to one found before.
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

#[derive(Clone, Debug)]
enum Finder<const D: usize> {
    Direct,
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
    network: &'a Network<D>,
    oracle: O,
    finder: Finder<D>,
}

impl<'a, O: ReachOracle, const D: usize> PointOracle<'a, O, D> {
    /// Wraps `oracle` with [`LastHops::Direct`], and builds the site tree if there is none.
    pub fn new(network: &'a Network<D>, oracle: O) -> Self {
        network.tree();
        Self { network, oracle, finder: Finder::Direct }
    }

    /// Wraps `oracle` with any method, or says why that does not apply or would not fit.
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
        Ok(Self { network, oracle, finder })
    }

    /// The wrapped oracle, for questions about sites.
    pub fn oracle(&self) -> &O {
        &self.oracle
    }

    /// Whether `from` reaches `point`.
    pub fn reaches(&self, from: SiteId, point: &[f64; D]) -> Result<bool, PointError> {
        check_points([point])?;
        let (mut scratch, mut found) = (Vec::new(), Vec::new());
        for effort in [Effort::UntilCrowded, Effort::Full] {
            let is_complete = self.last_hops(point, effort, &mut scratch, &mut found);
            if found.drain(..).any(|last| self.oracle.reaches(from, last)) {
                return Ok(true);
            } else if is_complete {
                break;
            }
        }
        Ok(false)
    }

    /// The answers to `queries`, in order, on all threads. It visits the points in spatial order,
    /// which is several times faster than asking one by one.
    pub fn reaches_batch(&self, queries: &[(SiteId, [f64; D])]) -> Result<Vec<bool>, PointError> {
        check_points(queries.iter().map(|query| &query.1))?;
        let mut answers = vec![false; queries.len()];
        for (queries, answers) in queries.chunks(ROUND).zip(answers.chunks_mut(ROUND)) {
            let points = as_listeners(queries.iter().map(|query| query.1));

            let answer = |task: &[SiteId]| {
                self.answer(&Vec::from_iter(task.iter().map(|query| queries[query.index()])))
            };
            let in_order = parallel::map(points.tree().ids().chunks(TASK), answer);
            for (query, answer) in points.tree().ids().iter().zip(in_order.into_iter().flatten()) {
                answers[query.index()] = answer;
            }
        }
        Ok(answers)
    }

    /// The bytes held, with the oracle's and without the network's.
    pub fn bytes(&self) -> usize {
        let finder = match &self.finder {
            Finder::Direct => 0,
            Finder::DeBerg(disks) => disks.bytes(),
            Finder::Kaplan(forest) => forest.bytes(),
        };
        finder + self.oracle.bytes()
    }

    fn answer(&self, queries: &[(SiteId, [f64; D])]) -> Vec<bool> {
        let mut answers = vec![false; queries.len()];
        let mut open: Vec<usize> = (0..queries.len()).collect();
        let (mut scratch, mut found) = (Vec::new(), Vec::new());
        for effort in [Effort::UntilCrowded, Effort::Full] {
            let (mut pairs, mut askers) = (Vec::new(), Vec::new());
            open.retain(|&query| {
                let (from, point) = &queries[query];
                let is_complete = self.last_hops(point, effort, &mut scratch, &mut found);
                pairs.extend(found.drain(..).map(|last| (*from, last)));
                askers.resize(pairs.len(), query);
                !is_complete
            });
            for (query, reaches) in askers.into_iter().zip(self.oracle.reaches_batch(&pairs)) {
                answers[query] |= reaches;
            }
            open.retain(|&query| !answers[query]);
        }
        answers
    }

    /// Appends last hops to `found`, and returns whether they are all there.
    fn last_hops(
        &self,
        point: &[f64; D],
        effort: Effort,
        scratch: &mut Vec<[f64; D]>,
        found: &mut Vec<SiteId>,
    ) -> bool {
        match &self.finder {
            Finder::Direct => {
                return nearest::last_hops(self.network.tree(), point, effort, scratch, found);
            }
            Finder::DeBerg(disks) => disks.last_hops(point, found),
            // This finder exists only for D = 2.
            Finder::Kaplan(forest) => forest.last_hops(&[point[0], point[D - 1]], found),
        }
        true
    }
}
