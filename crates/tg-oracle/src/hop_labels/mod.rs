//! Exact hop counts from hub labels.
//!
//! Every site has a *rank* as a hub. The out-label of a site lists hubs that it reaches, and its
//! in-label hubs that reach it, each with the hops. For any two sites, the best-ranked site on their
//! shortest paths is in the out-label of the first and the in-label of the second. So the answer is
//! the least sum over the hubs that the two labels share.
//!
//! In the row a – b – c – d – e, with c ranked first and then b and d, the label of a is
//! {c: 2, b: 1, a: 0} and that of e is {c: 2, d: 1, e: 0}. They share c, which gives 4 hops.
//!
//! A [`search`] from each hub in turn makes the labels (Akiba, Iwata and Yoshida, 2013). Any ranking
//! gives right answers, but the labels are short only if the first hubs lie on many shortest paths.
//! [`ranking`] finds those, a round at a time, and [`build`] alternates between the two.

mod build;
mod ranking;
mod search;

pub(crate) use build::{likely_ticks, within};
use tg_base::prefetch::{BLOCK, pipeline, prefetch};
use tg_base::store::{Damaged, Sink, Source};
use tg_geom::SiteId;
use tg_graph::Graph;

use crate::hops::{Staircases, Step};
use crate::{BuildError, BuildOptions, HopOracle};

/// An oracle for the exact number of hops between two sites, under any link model.
///
/// It lists the links, and suits networks with a few tens of them a site at most. There it takes
/// from a hundred bytes a site to some kilobytes, the most where sites lie evenly, and a pair
/// costs one pass over two labels. The sizes are measured; no bound is proven. For one batch, call
/// [`ExactHops::hops_in_bulk`](crate::ExactHops::hops_in_bulk), which builds it only where that pays.
///
/// ```
/// use tg_oracle::{BuildOptions, HopLabels, HopOracle, Network, Site, SiteId};
///
/// let row = Network::new((0..100).map(|x| Site::new([f64::from(x), 0.0], 2.0)))?;
/// let oracle = HopLabels::build(&row, &BuildOptions::default())?;
/// assert_eq!(oracle.hops(SiteId::new(10), SiteId::new(90)), Some(40));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct HopLabels {
    /// A hub is like a chain with one member, so a label is a list of steps whose places are ranks.
    outgoing: Staircases,
    incoming: Staircases,
}

const OUTGOING: [&str; 2] = ["hubs.out.starts", "hubs.out.steps"];
const INCOMING: [&str; 2] = ["hubs.in.starts", "hubs.in.steps"];

impl HopLabels {
    /// Builds the labels of a network, or of a [`Graph`].
    ///
    /// # Errors
    /// If they would take more memory than `options` allow. Only the searches show how long the
    /// labels are, so it may refuse part of the way through, before it passes the limit.
    pub fn build<'a, const D: usize>(
        graph: impl Into<Graph<'a, D>>,
        options: &BuildOptions,
    ) -> Result<Self, BuildError> {
        build::of_graph(graph.into(), options)
    }

    /// The number of sites.
    #[doc(hidden)]
    pub fn site_count(&self) -> usize {
        self.outgoing.lists().len()
    }

    /// Writes the sections that docs/saved-index.md describes.
    #[doc(hidden)]
    pub fn save(&self, sink: &mut impl Sink) {
        self.outgoing.save(sink, OUTGOING);
        self.incoming.save(sink, INCOMING);
    }

    /// Takes the sections in place, in O(1), if there are any. It checks their lengths; other damage
    /// gives wrong answers, but never a panic.
    #[doc(hidden)]
    pub fn load(source: &impl Source, sites: usize) -> Result<Option<Self>, Damaged> {
        if !OUTGOING.iter().chain(&INCOMING).any(|name| source.has(name)) {
            return Ok(None);
        }
        Ok(Some(Self {
            outgoing: Staircases::load(source, OUTGOING, sites)?,
            incoming: Staircases::load(source, INCOMING, sites)?,
        }))
    }

    #[inline]
    fn question(&self, (from, to): (SiteId, SiteId)) -> Option<Question<'_>> {
        Some(Question {
            labels: [self.outgoing.of(from)?, self.incoming.of(to)?],
            same: from == to,
        })
    }
}

/// A pair of sites of the network.
struct Question<'a> {
    labels: [&'a [Step]; 2],
    /// A site that does not relay has no hub in common with itself, or only that of a round trip.
    same: bool,
}

impl Question<'_> {
    #[inline]
    fn prefetch(&self) {
        const STEPS_A_LINE: usize = 64 / size_of::<Step>();
        for label in self.labels {
            (0..label.len()).step_by(STEPS_A_LINE).for_each(|at| prefetch(label, at));
        }
    }

    #[inline]
    fn answer(&self) -> Option<u32> {
        let ([leaving, arriving], mut here, mut there) = (self.labels, 0, 0);
        let mut fewest = if self.same { 0 } else { u64::MAX };
        while let (Some(ours), Some(theirs)) = (leaving.get(here), arriving.get(there)) {
            let hops = u64::from(ours.hops) + u64::from(theirs.hops);
            fewest = fewest.min(hops | u64::from(ours.place != theirs.place) << u32::BITS);
            here += usize::from(ours.place <= theirs.place);
            there += usize::from(theirs.place <= ours.place);
        }
        u32::try_from(fewest).ok()
    }
}

impl HopOracle for HopLabels {
    fn hops(&self, from: SiteId, to: SiteId) -> Option<u32> {
        self.question((from, to))?.answer()
    }

    fn hops_batch(&self, pairs: &[(SiteId, SiteId)]) -> Vec<Option<u32>> {
        let mut answers = Vec::with_capacity(pairs.len());
        for pairs in pairs.chunks(BLOCK) {
            pipeline(
                &Vec::from_iter(pairs.iter().map(|&pair| self.question(pair))),
                |question| question.iter().for_each(Question::prefetch),
                |_, question| answers.push(question.as_ref().and_then(Question::answer)),
            );
        }
        answers
    }

    fn epsilon(&self) -> f64 {
        0.0
    }

    fn bytes(&self) -> usize {
        self.outgoing.bytes() + self.incoming.bytes()
    }
}
