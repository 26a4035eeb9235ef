//! Questions about [`Sites`], in the user's numbers and under their link model.
//!
//! This is the one place that chooses between a search and an oracle, and that words a refusal.

mod hops;
mod reach;
mod refusal;
mod search;
mod size;
mod spanner;
mod summary;

pub use refusal::AskError;
pub(crate) use refusal::needs_disks;
pub use size::parse_bytes;
pub use summary::Summary;
use tg_base::parallel::{self, get_or_build};
use tg_geom::SiteId;
use tg_graph::{Broadcast, Components};
use tg_oracle::{BuildOptions, Family, LabelOracle, LastHops};

use crate::{Located, Point, Sites, with_graph};

const ABOUT_POINT: &str = "a question about a point";

/// The questions that one thread answers at a time.
const BATCH: usize = 1 << 14;

/// How to answer questions about reach and hops. The default is exact, and chooses the quickest way.
///
/// ```
/// use tg_io::{AskOptions, Sites};
///
/// let sites = Sites::parse("road.csv", b"x,range\n0,5\n5,5\n10,5\n", &Default::default())?;
/// let pairs = [(0.into(), 1.into()), (0.into(), 2.into())];
/// let mut options = AskOptions::default();
/// assert_eq!(sites.hops(&pairs, &options)?, [Some(1), Some(2)]);
/// options.max_hops = Some(1);
/// assert_eq!(sites.reaches(&pairs, &options)?, [true, false]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AskOptions {
    /// The oracle that says who reaches whom. All but `auto` and `labels` need plain disks.
    pub oracle: Family,
    /// The seed of an oracle that samples.
    pub seed: u64,
    /// The bytes that an oracle's build may take. `None` means most of what is free.
    pub max_memory: Option<u64>,
    /// Lets a hop count be as high as (1 + ε)·d + 1, or + 2 to a point, where the fewest is d.
    /// It needs plain disks, and has no effect together with `max_hops`.
    pub epsilon: Option<f64>,
    /// Takes a path of more links than this for no path. The step to a point counts as a link.
    pub max_hops: Option<u32>,
    /// How [`Sites::reaches_points`] finds the sites that could be the last hop to a point. With
    /// `None` the line families answer by themselves, and the others take [`LastHops::Direct`].
    pub last_hops: Option<LastHops>,
}

impl AskOptions {
    fn for_build(&self, queries: usize) -> BuildOptions {
        let mut options = BuildOptions::default().with_seed(self.seed).with_queries(queries as u64);
        options.max_memory = self.max_memory;
        options
    }
}

impl Sites {
    /// The strong components of the sites that relay, as `tg components` lists them. They are found
    /// on first use, and kept.
    pub fn components(&self) -> &Components {
        get_or_build(&self.built.components, || with_graph!(self, |graph| graph.relay_components()))
    }

    /// How many sites each site reaches, and how many reach it.
    pub fn broadcast(&self) -> Broadcast<'_> {
        Broadcast::new(self.reach_components())
    }

    /// The default oracle: that of a saved index, or one that is built on first use and kept.
    pub fn labels(&self) -> &LabelOracle {
        let build = || LabelOracle::from_components(self.reach_components());
        self.index().map_or_else(|| get_or_build(&self.built.labels, build), |index| index.labels())
    }

    /// [`Graph::components`](tg_graph::Graph::components), which answer for all sites.
    #[doc(hidden)]
    pub fn reach_components(&self) -> &Components {
        if self.model().relay_flags().is_none() {
            return self.components();
        }
        get_or_build(&self.built.with_endpoints, || with_graph!(self, |graph| graph.components()))
    }

    fn locate_all(&self, queries: &[(SiteId, Point)]) -> Result<Located<'_>, AskError> {
        Ok(self.locate(queries.iter().map(|query| &query.1))?)
    }
}

/// The queries with their points as positions in the network of `located`.
fn positions<const D: usize>(
    queries: &[(SiteId, Point)],
    located: &Located,
) -> Vec<(SiteId, [f64; D])> {
    queries.iter().map(|query| query.0).zip(located.positions()).collect()
}

/// The answers to all batches, on all threads.
fn in_batches<Q: Sync, A: Clone + Send>(
    queries: &[Q],
    answer: impl Fn(&[Q]) -> Vec<A> + Sync,
) -> Vec<A> {
    parallel::map(queries.chunks(BATCH), answer).concat()
}
