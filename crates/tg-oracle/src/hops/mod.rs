//! de Berg's approximate hop counts (Lemmas 6 and 7, Theorem 8, Corollary 11).

mod build;
mod links;
mod points;
mod search;
mod staircases;

pub use points::PointHops;
pub(crate) use staircases::{Staircases, Step};
use tg_base::store::{Array, Damaged, Sink, Source};
use tg_geom::{Network, SiteId};

use crate::{BuildError, BuildOptions};

/// Says about how many links a path from one site of a network to another needs.
///
/// With d as the fewest, an answer lies between d and (1 + ε)·d + 1. A direct link is 1 hop, and a
/// site is 0 hops from itself. An id that is not in the network reaches nothing and is reached by
/// nothing.
///
/// ```
/// use tg_oracle::{ApproximateHops, HopOracle, Network, Site, SiteId};
///
/// let network = Network::new((0..5).map(|x| Site::new([f64::from(x)], 1.0)))?;
/// let oracle: &dyn HopOracle = &ApproximateHops::build(&network, 0.5, &Default::default())?;
/// assert!(matches!(oracle.hops(SiteId::new(0), SiteId::new(4)), Some(4..=7)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait HopOracle: Send + Sync {
    /// The hops from `from` to `to`; `None` exactly when there is no path.
    fn hops(&self, from: SiteId, to: SiteId) -> Option<u32>;

    /// The answers to `pairs`, in order, on the calling thread; split a batch to use more threads.
    fn hops_batch(&self, pairs: &[(SiteId, SiteId)]) -> Vec<Option<u32>> {
        pairs.iter().map(|&(from, to)| self.hops(from, to)).collect()
    }

    /// The ε of the promise.
    fn epsilon(&self) -> f64;

    /// The bytes that the oracle holds.
    fn bytes(&self) -> usize;
}

macro_rules! forward {
    ($($pointer:ty),*) => {$(
        impl<O: HopOracle + ?Sized> HopOracle for $pointer {
            fn hops(&self, from: SiteId, to: SiteId) -> Option<u32> {
                (**self).hops(from, to)
            }

            fn hops_batch(&self, pairs: &[(SiteId, SiteId)]) -> Vec<Option<u32>> {
                (**self).hops_batch(pairs)
            }

            fn epsilon(&self) -> f64 {
                (**self).epsilon()
            }

            fn bytes(&self) -> usize {
                (**self).bytes()
            }
        }
    )*};
}

forward!(&O, Box<O>, std::sync::Arc<O>);

/// The oracle of de Berg's Theorem 8, on clique-based separators.
///
/// For each chain of each separator above it, a site has two staircases: the earliest member that
/// it reaches in so many hops, and the latest that reaches it in so many. A path through the chain
/// takes a step of each and one link between them, so every answer is the length of a real walk.
///
/// In the plane it holds O(n √n log n / ε) words and answers in O(√n log n / ε), whatever the
/// radii; in `D` dimensions √n becomes n^(1 - 1/D). With ε = 0 it keeps every step, and is at most
/// one hop too high. It is built by pruned searches, with no table of all pairs.
///
/// ```
/// use tg_oracle::{ApproximateHops, BuildOptions, HopOracle, Network, Site, SiteId};
///
/// let row = Network::new((0..100).map(|x| Site::new([f64::from(x), 0.0], 1.0)))?;
/// let oracle = ApproximateHops::build(&row, 0.25, &BuildOptions::default())?;
/// let hops = oracle.hops(SiteId::new(10), SiteId::new(90));
/// assert!(matches!(hops, Some(80..=101)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ApproximateHops {
    epsilon: f64,
    /// For each place in the separator tree, the place at which its chain starts.
    chain_starts: Array<u32>,
    reaches: Staircases,
    reached_by: Staircases,
}

impl ApproximateHops {
    /// Builds the oracle in parallel, for a finite `epsilon` of at least 0.
    ///
    /// # Errors
    /// If `epsilon` is out of range, or if the oracle would take more memory than `options` allow.
    /// Only the searches show how many steps there are, so it may refuse part of the way through,
    /// before it passes the limit.
    #[inline(never)]
    pub fn build<const D: usize>(
        network: &Network<D>,
        epsilon: f64,
        options: &BuildOptions,
    ) -> Result<Self, BuildError> {
        Self::check_epsilon(epsilon)?;
        build::build(network, epsilon + 0.0, options)
    }

    /// Refuses what [`ApproximateHops::build`] would.
    #[doc(hidden)]
    pub fn check_epsilon(epsilon: f64) -> Result<(), BuildError> {
        let expected = "a finite number of at least 0";
        let error = BuildError::Parameter { name: "epsilon", expected, value: epsilon };
        if is_valid(epsilon) { Ok(()) } else { Err(error) }
    }

    /// The number of sites.
    #[doc(hidden)]
    pub fn site_count(&self) -> usize {
        self.chain_starts.len()
    }

    /// Writes the sections that docs/saved-index.md describes.
    #[doc(hidden)]
    pub fn save(&self, sink: &mut impl Sink) {
        sink.put(EPSILON, &[self.epsilon]);
        sink.put(CHAINS, &self.chain_starts);
        self.reaches.save(sink, REACHES);
        self.reached_by.save(sink, REACHED_BY);
    }

    /// Takes the sections in place, in O(1). It checks their lengths; other damage gives wrong
    /// answers, but never a panic.
    #[doc(hidden)]
    pub fn load(source: &impl Source) -> Result<Self, Damaged> {
        let epsilon = source.get::<f64>(EPSILON)?;
        Damaged::unless(epsilon.len() == 1 && is_valid(epsilon[0]), EPSILON)?;
        let chain_starts = source.get::<u32>(CHAINS)?;
        let reaches = Staircases::load(source, REACHES, chain_starts.len())?;
        let reached_by = Staircases::load(source, REACHED_BY, chain_starts.len())?;
        Ok(Self { epsilon: epsilon[0], chain_starts, reaches, reached_by })
    }
}

const EPSILON: &str = "hops.epsilon";
const CHAINS: &str = "hops.chains";
const REACHES: [&str; 2] = ["hops.out.starts", "hops.out.steps"];
const REACHED_BY: [&str; 2] = ["hops.in.starts", "hops.in.steps"];

fn is_valid(epsilon: f64) -> bool {
    epsilon.is_finite() && epsilon >= 0.0
}

impl HopOracle for ApproximateHops {
    fn hops(&self, from: SiteId, to: SiteId) -> Option<u32> {
        let (leaving, arriving) = (self.reaches.of(from)?, self.reached_by.of(to)?);
        if from == to { Some(0) } else { shortest_walk(leaving, arriving, &self.chain_starts) }
    }

    fn epsilon(&self) -> f64 {
        self.epsilon
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.chain_starts[..]) + self.reaches.bytes() + self.reached_by.bytes()
    }
}

/// Lemma 7's scan, over all chains at once. Along a chain the leaving steps get shorter, so the
/// best partner of an arriving step is the last leaving step that is not after it.
fn shortest_walk(leaving: &[Step], arriving: &[Step], chain_starts: &[u32]) -> Option<u32> {
    let (mut passed, mut best) = (0, u64::MAX);
    for exit in arriving {
        while leaving.get(passed).is_some_and(|entry| entry.place <= exit.place) {
            passed += 1;
        }
        if let Some(entry) = leaving[..passed].last() {
            // Lemma 6 as printed leaves out the link from the one member to the other.
            let link = u64::from(entry.place != exit.place);
            let hops = u64::from(entry.hops) + link + u64::from(exit.hops);
            let is_same_chain =
                || chain_starts.get(exit.place as usize).is_some_and(|&start| start <= entry.place);
            if hops < best && is_same_chain() {
                best = hops;
            }
        }
    }
    // No shortest path is longer than this, so cutting a walk down to it keeps the promise.
    (best != u64::MAX).then(|| best.min(chain_starts.len() as u64 - 1) as u32)
}
