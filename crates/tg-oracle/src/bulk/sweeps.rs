//! Deals the queries of a batch out to sweeps, and foretells what those cost.

use std::sync::{Mutex, PoisonError};

use tg_base::parallel;
use tg_base::progress::Meter;
use tg_graph::LinkBlocks;

use super::bits::SOURCES;
use super::sweep::{BYTES_A_SITE, Surroundings, Sweep, surroundings, ticks_a_level, ticks_a_visit};
use super::targets::{Query, Targets};
use super::{Typical, take_evenly};
use crate::ticks::Allowance;

/// With this many sweeps for each thread, the first are run as a trial before a method is chosen.
const ROUNDS_FOR_A_TRIAL: usize = 8;

/// A guess is seldom more than this many times too high, so a trial that needs more is not begun.
const MOST_OVERESTIMATE: f64 = 8.0;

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

    /// About the ticks that the waiting sweeps take, from the searches alone.
    pub fn guess(&self, typical: &Typical) -> f64 {
        self.of_all(self.guess_for_one(typical))
    }

    fn guess_for_one(&self, typical: &Typical) -> f64 {
        // A site is visited once for each level at which sources arrive. In the plane, the
        // sources of one of k sweeps lie 1/√k as far apart as all do.
        let count = self.waiting.len() as f64;
        let levels = 1.0 + typical.depth / count.sqrt();
        let unshared = typical.reached * self.sources as f64 / count;
        unshared.min(levels * self.links.slots.len() as f64) * ticks_a_visit(self.links)
            + typical.depth * ticks_a_level(self.links) as f64
    }

    /// A thread that has no memory to work in counts as busy.
    fn of_all(&self, ticks_a_sweep: f64) -> f64 {
        if self.threads == 0 {
            return f64::INFINITY;
        }
        ticks_a_sweep * (self.waiting.len() * rayon::current_num_threads()) as f64
            / self.threads as f64
    }

    /// Betters the guess by a trial of at most `stake` ticks, if one fits in `memory`. The sweeps of
    /// a trial that ends in time fill in their `answers`, and wait no more.
    pub fn estimate(
        &mut self,
        typical: &Typical,
        stake: f64,
        memory: f64,
        answers: &mut [Option<u32>],
    ) -> f64 {
        let (guess, threads) = (self.guess_for_one(typical), self.threads);
        let fits =
            threads > 0 && (threads * self.links.slots.len() * BYTES_A_SITE) as f64 <= memory;
        let is_hopeless = guess * threads as f64 > MOST_OVERESTIMATE * stake;
        if !fits || is_hopeless || self.waiting.len() < ROUNDS_FOR_A_TRIAL * threads {
            return self.of_all(guess);
        }
        let (mut rest, allowance) = (self.waiting.clone(), Allowance::new(stake));
        let trial = take_evenly(&mut rest, threads);
        if self.run(&trial, &allowance, answers).is_none() {
            return self.of_all(guess.max(stake / threads as f64));
        }
        self.waiting = rest;
        self.of_all(allowance.spent() / threads as f64)
    }

    /// Runs those that wait, unless they take more than `most_ticks`.
    pub fn finish(&self, most_ticks: f64, answers: &mut [Option<u32>]) -> Option<()> {
        self.run(&self.waiting, &Allowance::new(most_ticks), answers)
    }

    fn run(
        &self,
        sweeps: &[&[Query]],
        allowance: &Allowance,
        answers: &mut [Option<u32>],
    ) -> Option<()> {
        let _running = SWEEPS.start(sweeps.len());
        let shared = Mutex::new((sweeps.iter(), answers));
        let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || lock().0.next();
        let ends = parallel::map(0..self.threads.min(sweeps.len()), |_| {
            let mut sweep = Sweep::new(self.links, &self.surroundings);
            let mut asked = vec![0; self.links.slots.len()];
            while let Some(queries) = next() {
                let mut targets = Targets::new(queries, &mut asked);
                sweep.run(queries, &mut targets, self.max_hops, allowance)?;
                SWEEPS.advance(1);
                let found = targets.finish();
                let answers = &mut lock().1;
                queries.iter().zip(found).for_each(|(query, hops)| answers[query.place] = hops);
            }
            Some(())
        });
        ends.into_iter().collect()
    }
}
