//! Deals the queries of a batch out to sweeps, and foretells what those cost.

use std::sync::{Mutex, PoisonError};

use tg_base::parallel;
use tg_base::progress::Meter;
use tg_graph::LinkBlocks;

use super::bits::SOURCES;
use super::sweep::{BYTES_A_SITE, Surroundings, Sweep, surroundings, ticks_a_level, ticks_a_visit};
use super::targets::{Query, Targets};
use super::{AnsweredBy, Typical, take_evenly};

/// With this many sweeps for each thread, the first are run as a trial before a method is chosen.
const ROUNDS_FOR_A_TRIAL: usize = 8;

static SWEEPS: Meter = Meter::new();

/// The sweeps that are still to run.
pub(super) struct Sweeps<'a> {
    links: &'a LinkBlocks,
    surroundings: Vec<Surroundings>,
    /// The queries of each. Their sources are consecutive in the site tree, and so near each other.
    waiting: Vec<&'a [Query]>,
    sources: usize,
    max_hops: u32,
    /// How many run at once, which is 0 if not one fits in memory.
    threads: usize,
}

impl<'a> Sweeps<'a> {
    /// `queries` are sorted by source.
    pub fn new(links: &'a LinkBlocks, queries: &'a [Query], max_hops: u32, memory: f64) -> Self {
        let fitting = memory / (links.slots.len() * BYTES_A_SITE) as f64;
        let threads = rayon::current_num_threads().min(fitting as usize);
        let counts = Vec::from_iter(queries.chunk_by(|a, b| a.from == b.from).map(<[_]>::len));
        let sweeps = counts.len().div_ceil(SOURCES).max(1).next_multiple_of(threads.max(1));
        let mut rest = queries;
        let parts = counts.chunks(counts.len().div_ceil(sweeps).max(1));
        let waiting =
            parts.filter_map(|counts| rest.split_off(..counts.iter().sum::<usize>())).collect();
        Self {
            links,
            surroundings: surroundings(links),
            waiting,
            sources: counts.len(),
            max_hops,
            threads,
        }
    }

    /// About the ticks that the waiting sweeps take, where a thread that has no memory to work in
    /// counts as busy. It may run a few, and fills in their `answers`.
    pub fn estimate(&mut self, typical: &Typical, answers: &mut [Option<u32>]) -> f64 {
        let count = self.waiting.len();
        if self.threads == 0 || count == 0 {
            return f64::INFINITY;
        }
        let ticks_a_sweep = if count >= ROUNDS_FOR_A_TRIAL * self.threads {
            let trial = take_evenly(&mut self.waiting, self.threads);
            self.run(&trial, answers) as f64 / trial.len() as f64
        } else {
            // A site is visited once for each level at which sources arrive. In the plane, the
            // sources of one of k sweeps lie 1/√k as far apart as all do.
            let levels = 1.0 + typical.depth / (count as f64).sqrt();
            let unshared = typical.reached * self.sources as f64 / count as f64;
            unshared.min(levels * self.links.slots.len() as f64) * ticks_a_visit(self.links)
                + typical.depth * ticks_a_level(self.links) as f64
        };
        ticks_a_sweep * (self.waiting.len() * rayon::current_num_threads()) as f64
            / self.threads as f64
    }

    /// Runs those that wait.
    pub fn finish(&self, answers: &mut [Option<u32>]) -> AnsweredBy {
        self.run(&self.waiting, answers);
        AnsweredBy::Sweeps
    }

    fn run(&self, sweeps: &[&[Query]], answers: &mut [Option<u32>]) -> u64 {
        let _running = SWEEPS.start(sweeps.len());
        let shared = Mutex::new((sweeps.iter(), answers));
        let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || lock().0.next();
        let ticks = parallel::map(0..self.threads.min(sweeps.len()), |_| {
            let (mut sweep, mut ticks) = (Sweep::new(self.links, &self.surroundings), 0);
            let mut asked = vec![0; self.links.slots.len()];
            while let Some(queries) = next() {
                let mut targets = Targets::new(queries, &mut asked);
                ticks += sweep.run(queries, &mut targets, self.max_hops);
                SWEEPS.advance(1);
                let found = targets.finish();
                let answers = &mut lock().1;
                queries.iter().zip(found).for_each(|(query, hops)| answers[query.place] = hops);
            }
            ticks
        });
        ticks.into_iter().sum()
    }
}
