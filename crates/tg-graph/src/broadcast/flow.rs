//! The totals of one direction.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use tg_base::progress::Meter;
use tg_base::{parallel, with_kernel};

use super::forest::Forest;
use super::front::{Front, WORDS};
use crate::Digraph;

/// Counts the components that have been launched, in both directions.
pub(super) static PROGRESS: Meter = Meter::new();

/// The origins of a batch.
const BATCH: usize = 64 * WORDS;

/// Each share of the batches closes its first anchor anew, so there are only enough to keep the
/// threads evenly busy.
const SHARES_A_THREAD: usize = 2;

/// Each component adds its size to the total of all that it leads to in `graph`.
pub(super) struct Flow<'a> {
    graph: &'a Digraph,
    /// Whether the edges lead to higher numbers.
    ascending: bool,
    sizes: &'a [u32],
    /// These wrap around while components are closed.
    totals: Vec<AtomicU32>,
}

/// What the anchor leads to.
struct Closed {
    is_closed: Vec<bool>,
    /// The closed components, in the order in which they closed.
    log: Vec<u32>,
    /// The places from a root down to the anchor, each with the length of `log` before it closed.
    path: Vec<(usize, usize)>,
    /// The sites of all batches so far. A component is owed the growth of this while it is closed.
    passed: u32,
}

/// Origins of one size in one word, which a count of bits can weigh.
struct Term {
    word: usize,
    mask: u64,
    size: u32,
}

impl<'a> Flow<'a> {
    pub fn new(graph: &'a Digraph, ascending: bool, sizes: &'a [u32]) -> Self {
        Self { graph, ascending, sizes, totals: bytemuck::zeroed_vec(sizes.len()) }
    }

    pub fn totals(self) -> Vec<u32> {
        self.run();
        self.totals.into_iter().map(AtomicU32::into_inner).collect()
    }

    /// Fills the totals, and returns the number of times that a component was visited.
    pub fn run(&self) -> usize {
        let count = self.sizes.len();
        let forest = Forest::new(self.graph, (0..count).rev().map(|place| self.turn(place)));
        let share = count.div_ceil(SHARES_A_THREAD * rayon::current_num_threads()).max(BATCH);
        let visits = parallel::map((0..count).step_by(share), |first| {
            let (mut front, end) = (Front::new(count), count.min(first + share));
            let mut closed =
                Closed { is_closed: vec![false; count], log: vec![], path: vec![], passed: 0 };
            let mut visits = 0;
            for batch in (first..end).step_by(BATCH).map(|start| start..end.min(start + BATCH)) {
                PROGRESS.advance(batch.len());
                visits += self.move_anchor(&forest, &batch, &mut closed);
                let terms = self.launch(&forest.order[batch], &mut closed, &mut front);
                visits += with_kernel!(_simd => self.spread(&terms, &closed.is_closed, &mut front));
            }
            self.reopen(0, &mut closed);
            visits
        });
        visits.into_iter().sum()
    }

    /// Turns a component into its place in the order of the edges, and back.
    #[inline(always)]
    fn turn(&self, number: usize) -> usize {
        if self.ascending { number } else { self.sizes.len() - 1 - number }
    }

    /// Leaves closed just what the anchor of `batch` leads to. Returns how many it closed anew.
    fn move_anchor(&self, forest: &Forest, batch: &Range<usize>, closed: &mut Closed) -> usize {
        while let Some((_, kept)) = closed.path.pop_if(|(top, _)| !forest.holds(*top, batch)) {
            self.reopen(kept, closed);
        }
        let (last, before) = (closed.path.last().map(|&(place, _)| place), closed.log.len());
        let common = forest.ancestors(batch.start).skip_while(|&top| !forest.holds(top, batch));
        let missing = Vec::from_iter(common.take_while(|&place| Some(place) != last));
        for &place in missing.iter().rev() {
            let mut head = closed.log.len();
            closed.path.push((place, head));
            self.close(forest.order[place], closed);
            while let Some(&vertex) = closed.log.get(head) {
                self.graph.successors(vertex).iter().for_each(|&next| self.close(next, closed));
                head += 1;
            }
        }
        closed.log.len() - before
    }

    #[inline]
    fn close(&self, vertex: u32, closed: &mut Closed) {
        if !std::mem::replace(&mut closed.is_closed[vertex as usize], true) {
            self.totals[vertex as usize].fetch_sub(closed.passed, Relaxed);
            closed.log.push(vertex);
        }
    }

    /// Opens all but the first `kept` components of the log.
    fn reopen(&self, kept: usize, closed: &mut Closed) {
        for vertex in closed.log.drain(kept..) {
            closed.is_closed[vertex as usize] = false;
            self.totals[vertex as usize].fetch_add(closed.passed, Relaxed);
        }
    }

    /// Gives each open origin its own bit.
    fn launch(&self, origins: &[u32], closed: &mut Closed, front: &mut Front) -> Vec<Term> {
        let mut by_size = Vec::from_iter(origins.iter().map(|&v| (self.sizes[v as usize], v)));
        by_size.sort_unstable_by_key(|&(size, _)| size);
        let mut terms: Vec<Term> = Vec::new();
        for (index, (size, origin)) in by_size.into_iter().enumerate() {
            closed.passed += size;
            let (word, mask) = (index / 64, 1 << (index % 64));
            if !closed.is_closed[origin as usize] {
                front.set_of(self.turn(origin as usize))[word] |= mask;
            }
            match terms.last_mut() {
                Some(term) if (term.word, term.size) == (word, size) => term.mask |= mask,
                _ => terms.push(Term { word, mask, size }),
            }
        }
        terms
    }

    /// Passes the bits on to all open components that they lead to, and returns how many those are.
    #[inline(always)]
    fn spread(&self, terms: &[Term], is_closed: &[bool], front: &mut Front) -> usize {
        let mut visits = 0;
        while let Some((place, set)) = front.take_first() {
            let vertex = self.turn(place);
            let weigh = |term: &Term| (set[term.word % WORDS] & term.mask).count_ones() * term.size;
            self.totals[vertex].fetch_add(terms.iter().map(weigh).sum(), Relaxed);
            for &next in self.graph.successors(vertex as u32) {
                if !is_closed[next as usize] {
                    let theirs = front.set_of(self.turn(next as usize));
                    theirs.iter_mut().zip(set).for_each(|(theirs, ours)| *theirs |= ours);
                }
            }
            visits += 1;
        }
        visits
    }
}
