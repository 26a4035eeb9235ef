//! Exact hops for a large batch of pairs, by whichever of five methods is quickest for it.
//!
//! | method | pays first for | then for | suits |
//! |---|---|---|---|
//! | searches | nothing | each root | few roots, or near targets |
//! | [`meetings`] | listing the links | each pair | few hops between any two sites |
//! | [`guided`] searches | listing, and the [`landmarks`] | each pair | even sites in the plane |
//! | [`sweep`]s | listing the links | each 512 sources | short paths |
//! | [`HopLabels`] | listing, and the labels | almost nothing | long paths, few links |
//!
//! A few searches come first, and show what the others would cost. Whatever is tried after that has
//! a limit in proportion to the best method known, so a wrong guess costs only a share of the time.
//! Costs are counted in [`ticks`](crate::ticks).

mod bits;
mod guided;
mod landmarks;
mod listed;
mod meetings;
mod pairwise;
mod searches;
mod sweep;
mod sweeps;
mod targets;
#[cfg(test)]
mod tests;

use landmarks::SearchAll;
use listed::Listed;
use searches::Typical;
pub(crate) use searches::{Found, Job, SearchFromRoot, by_root, search_from};
use tg_geom::SiteId;
use tg_graph::LinkBlocks;

use crate::{BuildOptions, HopLabels};

/// The first sample has a search for each thread. Each further one is this many times larger, so that
/// a few roots that reach far more than the others are found before they take most of the time.
const SAMPLE: usize = 8;

/// A sample is taken only from this many times as many roots, as the threads idle at its end.
const ROOTS_A_SAMPLE: usize = 4;

/// The ticks of the listing for each site, and for each block.
const LISTING_TICKS: [f64; 2] = [100.0, 15.0];

/// A block is stored twice while the rows are joined, at first in a list that grows by doubling.
const BYTES_A_BLOCK: f64 = 12.0;

/// What may be staked on an attempt that can fail, as a share of the time of the best method.
const STAKE: f64 = 0.125;

/// The pairs, and what needs the network's dimension.
pub(crate) struct Batch<'a> {
    pub pairs: &'a [(SiteId, SiteId)],
    /// The pairs that may have a path, by root.
    pub jobs: &'a [Job],
    pub sites: usize,
    pub max_hops: u32,
    pub search: SearchFromRoot<'a>,
    pub search_all: SearchAll<'a>,
    /// Lists the links in at most so many blocks.
    pub list: &'a (dyn Fn(usize) -> Option<LinkBlocks> + Sync),
}

/// A method that lists the links, for the checks and benchmarks that ask for one.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BulkMethod {
    /// A search from both ends of each pair.
    Meetings,
    /// A search for each pair, which landmarks guide.
    Landmarks,
    /// Searches from 512 sources at once.
    Sweeps,
    /// [`HopLabels`].
    Labels,
}

impl BulkMethod {
    /// All of them.
    pub const ALL: [Self; 4] = [Self::Meetings, Self::Landmarks, Self::Sweeps, Self::Labels];
}

/// The methods that a batch may use.
#[derive(Clone, Copy)]
pub(crate) enum Choice<'a> {
    Searches,
    /// This one, for at most so many ticks.
    Only(BulkMethod, f64),
    Quickest(&'a BuildOptions),
}

/// The method that answered most of a batch.
pub(crate) enum AnsweredBy {
    Searches,
    Labels(HopLabels),
    #[cfg_attr(not(test), expect(dead_code, reason = "only the tests ask which"))]
    Other(BulkMethod),
    /// The only method allowed ran out of ticks.
    Nothing,
}

impl Batch<'_> {
    pub fn answer(&self, choice: Choice<'_>) -> (Vec<Option<u32>>, AnsweredBy) {
        let (mut roots, mut answers) = (by_root(self.jobs), vec![None; self.pairs.len()]);
        let method = match choice {
            Choice::Searches => None,
            Choice::Only(method, most_ticks) => (self.list)(usize::MAX)
                .and_then(|links| {
                    let listed = Listed::new(self, &links, &roots, f64::INFINITY);
                    listed.answer_by(method, most_ticks, &mut answers)
                })
                .or(Some(AnsweredBy::Nothing)),
            Choice::Quickest(options) => self.sample(&mut roots, options, &mut answers),
        };
        let method = method.unwrap_or_else(|| {
            search_from(self.search, &roots, &mut answers);
            AnsweredBy::Searches
        });
        (answers, method)
    }

    /// Searches from ever larger samples of `roots`, until one shows that another method is quicker.
    fn sample(
        &self,
        roots: &mut Vec<&[Job]>,
        options: &BuildOptions,
        answers: &mut [Option<u32>],
    ) -> Option<AnsweredBy> {
        let (mut size, mut tried) = (rayon::current_num_threads().max(2), 0.0);
        while roots.len() > ROOTS_A_SAMPLE * size {
            let mut typical = search_from(self.search, &take_evenly(roots, size), answers);
            if typical.ticks() > 2.0 * tried {
                let method = self.without_searches(roots, &mut typical, options, answers);
                if method.is_some() {
                    return method;
                }
                tried = typical.ticks();
            }
            size *= SAMPLE;
        }
        None
    }

    /// `None` if searches are quicker, or nothing else fits in memory.
    fn without_searches(
        &self,
        roots: &[&[Job]],
        typical: &mut Typical,
        options: &BuildOptions,
        answers: &mut [Option<u32>],
    ) -> Option<AnsweredBy> {
        let sites = self.sites as f64;
        let searching = roots.len() as f64 * typical.ticks();
        let blocks_in_time = (STAKE * searching - sites * LISTING_TICKS[0]) / LISTING_TICKS[1];
        let memory = (blocks_in_time > sites).then(|| options.memory_limit() as f64)?;
        let links = (self.list)(blocks_in_time.min(memory / BYTES_A_BLOCK) as usize)?;
        let memory = memory - links.rows.bytes() as f64;
        Listed::new(self, &links, roots, memory).answer(roots, typical, answers)
    }
}

/// Removes about `count` evenly spaced items, of at least as many.
fn take_evenly<T>(items: &mut Vec<T>, count: usize) -> Vec<T> {
    let (stride, mut places) = (items.len() / count, 0..);
    let is_taken = |_: &mut T| places.next().is_some_and(|place| place % stride == stride / 2);
    items.extract_if(.., is_taken).take(count).collect()
}
