//! Exact hops for a large batch of pairs, by whichever of three methods is quickest for it.
//!
//! | method | pays first for | then for | suits |
//! |---|---|---|---|
//! | searches | nothing | each root | few roots, or near targets |
//! | [`sweep`]s | listing the links | each 512 sources | short paths |
//! | [`HopLabels`] | listing, and the labels | almost nothing | long paths, few links |
//!
//! A few searches come first, and show what the others would cost. Whatever is tried after that has
//! a limit in proportion to the best method known, so a wrong guess costs only a share of the time.
//! Costs are counted in *ticks* of one or two nanoseconds and never read from a clock, so a busy
//! machine does not mislead the choice.

mod bits;
mod searches;
mod sweep;
mod sweeps;
mod targets;
#[cfg(test)]
mod tests;

use searches::Typical;
pub(crate) use searches::{Found, Job, SearchFromRoot, by_root, search_from};
use sweeps::Sweeps;
use targets::Query;
use tg_base::parallel::{self, GRAIN};
use tg_geom::SiteId;
use tg_graph::LinkBlocks;

use crate::{BuildOptions, HopLabels, HopOracle, hop_labels};

/// The searches in the first sample. Each further one is this many times larger, so that a few
/// roots that reach far more than the others are found before they take most of the time.
const SAMPLE: usize = 8;

/// A sample is taken only from this many times as many roots, as the threads idle at its end.
const ROOTS_A_SAMPLE: usize = 4;

/// The ticks of the listing for each site, and for each block.
const LISTING_TICKS: [f64; 2] = [100.0, 15.0];

/// A block is stored twice while the rows are joined, at first in a list that grows by doubling.
const BYTES_A_BLOCK: f64 = 12.0;

/// What may be staked on an attempt that can fail, as a share of the time of the searches.
const STAKE: f64 = 0.125;

/// The pairs, and what needs the network's dimension.
pub(crate) struct Batch<'a> {
    pub pairs: &'a [(SiteId, SiteId)],
    /// The pairs that may have a path, by root.
    pub jobs: &'a [Job],
    pub sites: usize,
    pub max_hops: u32,
    pub search: SearchFromRoot<'a>,
    /// Lists the links in at most so many blocks.
    pub list: &'a dyn Fn(usize) -> Option<LinkBlocks>,
}

/// The methods that a batch may use.
#[derive(Clone, Copy)]
pub(crate) enum Choice<'a> {
    Searches,
    Sweeps,
    Quickest(&'a BuildOptions),
}

/// The method that answered most of a batch.
pub(crate) enum AnsweredBy {
    Searches,
    Sweeps,
    Labels(HopLabels),
}

impl Batch<'_> {
    pub fn answer(&self, choice: Choice<'_>) -> (Vec<Option<u32>>, AnsweredBy) {
        let (mut roots, mut answers) = (by_root(self.jobs), vec![None; self.pairs.len()]);
        let method = match choice {
            Choice::Searches => None,
            Choice::Sweeps => (self.list)(usize::MAX).map(|links| {
                let queries = self.queries(&roots, &links);
                Sweeps::new(&links, &queries, self.max_hops, f64::INFINITY).finish(&mut answers)
            }),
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
        let (mut size, mut tried) = (SAMPLE.next_multiple_of(rayon::current_num_threads()), 0.0);
        while roots.len() > ROOTS_A_SAMPLE * size {
            let typical = search_from(self.search, &take_evenly(roots, size), answers);
            if typical.ticks() > 2.0 * tried {
                let method = self.without_searches(roots, &typical, options, answers);
                if method.is_some() {
                    return method;
                }
                tried = typical.ticks();
            }
            size *= SAMPLE;
        }
        None
    }

    /// `None` if searches are quicker, or nothing else fits in memory. A cost is that of all threads.
    fn without_searches(
        &self,
        roots: &[&[Job]],
        typical: &Typical,
        options: &BuildOptions,
        answers: &mut [Option<u32>],
    ) -> Option<AnsweredBy> {
        let (threads, sites) = (rayon::current_num_threads() as f64, self.sites as f64);
        let searching = roots.len() as f64 * typical.ticks();
        let blocks_in_time = (STAKE * searching - sites * LISTING_TICKS[0]) / LISTING_TICKS[1];
        let memory = (blocks_in_time > sites).then(|| options.memory_limit() as f64)?;
        let links = (self.list)(blocks_in_time.min(memory / BYTES_A_BLOCK) as usize)?;
        let memory = memory - links.rows.bytes() as f64;

        let queries = self.queries(roots, &links);
        let mut sweeps = Sweeps::new(&links, &queries, self.max_hops, memory);
        let sweeping = sweeps.estimate(typical, answers);

        // If the labels fail, they and the sweeps together still take no longer than searches.
        let stake = sweeping.min(searching - sweeping).max(STAKE * searching.min(sweeping));
        // They are built on two threads, however many there are.
        let most_ticks = (stake * threads.min(2.0) / threads) as u64;
        let options = options.clone().with_max_memory(memory as u64);
        if hop_labels::likely_ticks(&links) < most_ticks
            && let Ok(labels) = hop_labels::within(&links, &options, most_ticks)
        {
            self.look_up(&labels, &queries, answers);
            return Some(AnsweredBy::Labels(labels));
        }
        (sweeping < searching).then(|| sweeps.finish(answers))
    }

    /// The pairs of sites of the network, by source.
    fn queries(&self, roots: &[&[Job]], links: &LinkBlocks) -> Vec<Query> {
        let slot = |site: SiteId| links.slots.get(site.index()).copied();
        let query = |&(_, place): &Job| {
            let (from, to) = self.pairs[place];
            Some(Query { from: slot(from)?, to: slot(to)?, place })
        };
        let mut queries = Vec::from_iter(roots.iter().copied().flatten().filter_map(query));
        queries.sort_unstable_by_key(|query| query.from);
        queries
    }

    fn look_up(&self, labels: &HopLabels, queries: &[Query], answers: &mut [Option<u32>]) {
        let ask = |queries: &[Query]| {
            labels.hops_batch(&Vec::from_iter(queries.iter().map(|query| self.pairs[query.place])))
        };
        let found = parallel::map(queries.chunks(GRAIN), ask).into_iter().flatten();
        for (query, hops) in queries.iter().zip(found) {
            answers[query.place] = hops.filter(|&hops| hops <= self.max_hops);
        }
    }
}

/// Removes about `count` evenly spaced items, of at least as many.
fn take_evenly<T>(items: &mut Vec<T>, count: usize) -> Vec<T> {
    let (stride, mut places) = (items.len() / count, 0..);
    let is_taken = |_: &mut T| places.next().is_some_and(|place| place % stride == stride / 2);
    items.extract_if(.., is_taken).take(count).collect()
}
