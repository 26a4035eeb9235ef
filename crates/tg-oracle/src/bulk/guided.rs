//! A search for one pair that [`Landmarks`] guide towards its target, which is A*.
//!
//! The *promise* of a site is its hops from the source plus the bound on its hops to the target.
//! Sites are visited by least promise, and among equals depth first. So where the bound is exact, the
//! search walks one shortest path and sees nothing but its neighbours.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use tg_base::prefetch::prefetch;
use tg_base::with_kernel;
use tg_graph::{Digraph, LinkBlocks};

use super::landmarks::{self, Landmarks};
use super::pairwise::{PairSearch, Pairwise};
use super::targets::Query;
use crate::single_links::expand;

const UNSEEN: u32 = u32::MAX;

/// The ticks of visiting a site, of following one of its links, of a bound, and of a move in the heap.
const VISIT: u64 = 50;
const FOLLOWING: u64 = 1;
const BOUNDING: u64 = 10;
const HEAPING: u64 = 15;

pub(super) struct Guided<'a> {
    relays: &'a [bool],
    links: Digraph,
    /// The vertex of `links` that sends for each slot.
    senders: Vec<u32>,
    landmarks: Landmarks,
    max_hops: u32,
}

impl<'a> Guided<'a> {
    pub fn new(blocks: &'a LinkBlocks, landmarks: Landmarks, max_hops: u32) -> Self {
        let (links, senders) = expand(blocks);
        Self { relays: &blocks.relays, links, senders, landmarks, max_hops }
    }

    /// The ticks of a pair so many `hops` apart, if the bounds are exact.
    pub fn least_ticks(links: &LinkBlocks, hops: f64) -> f64 {
        let links_a_site = links.link_count as f64 / links.slots.len() as f64;
        hops * (VISIT as f64 + links_a_site * (FOLLOWING + BOUNDING / 2) as f64)
    }

    /// About the memory that it takes, with a search on each of `threads`.
    pub fn bytes(links: &LinkBlocks, threads: usize) -> f64 {
        ((landmarks::BYTES_A_SITE + 40 * (1 + threads)) * links.slots.len()) as f64
            + 4.0 * links.link_count as f64
    }
}

impl Pairwise for Guided<'_> {
    fn search(&self) -> PairSearch<'_> {
        let hops = vec![UNSEEN; self.links.vertex_count()];
        let mut walk = Walk { hops, ..Walk::default() };
        Box::new(move |query, ticks| {
            let hops = with_kernel!(_simd => walk.run(self, query, ticks));
            walk.clear();
            hops
        })
    }
}

/// A site that waits for its visit. The greatest has the least promise, and then seems nearest to the target.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    promise: Reverse<u32>,
    sum_of_bounds: Reverse<u16>,
    hops: u32,
    slot: u32,
}

/// Scratch space, which is clean between pairs.
#[derive(Default)]
struct Walk {
    /// For each slot, the fewest hops from the source so far.
    hops: Vec<u32>,
    seen: Vec<u32>,
    /// Room for the successors of one site.
    nearer: Vec<u32>,
    /// The sites with the least promise.
    stack: Vec<Waiting>,
    /// The others. Most are never visited, so they enter the heap only when the stack runs out.
    put_off: Vec<Waiting>,
    heap: BinaryHeap<Waiting>,
}

impl Walk {
    #[inline(always)]
    fn run(&mut self, guided: &Guided<'_>, query: Query, ticks: &mut u64) -> Option<u32> {
        let Guided { relays, links, senders, landmarks, max_hops } = guided;
        let goal = landmarks.goal(query.to, relays[query.to as usize]);
        let source = senders[query.from as usize];
        self.hops[source as usize] = 0;
        self.seen.push(source);
        let (promise, sum_of_bounds) = (Reverse(1), Reverse(0));
        self.stack.push(Waiting { promise, sum_of_bounds, hops: 0, slot: source });
        loop {
            let visit = self.next(ticks).filter(|visit| visit.promise.0 <= *max_hops)?;
            if visit.hops > self.hops[visit.slot as usize] {
                continue;
            }
            let (hops, successors) = (visit.hops + 1, links.successors(visit.slot));
            let count = self.keep_nearer(successors, hops);
            *ticks += VISIT + FOLLOWING * successors.len() as u64 + BOUNDING * count as u64;
            // Most of the time goes in waiting for memory, so all is asked for at once.
            self.nearer[..count].iter().for_each(|&slot| landmarks.prefetch(slot));
            let before = self.stack.len();
            for &slot in &self.nearer[..count] {
                // No bound is below 1, so this is within the promise, and no path is shorter than that.
                if slot == query.to {
                    return Some(hops);
                }
                self.hops[slot as usize] = hops;
                self.seen.push(slot);
                if relays[slot as usize] {
                    let (best, sum) = landmarks.bounds(slot, &goal);
                    let promise = Reverse(hops + u32::from(best.max(1)));
                    let waiting = Waiting { promise, sum_of_bounds: Reverse(sum), hops, slot };
                    if promise == visit.promise {
                        let row = links.successors(slot);
                        for place in [0, row.len() / 2, row.len().wrapping_sub(1)] {
                            prefetch(row, place);
                        }
                        self.stack.push(waiting);
                    } else {
                        self.put_off.push(waiting);
                    }
                }
            }
            let new = &mut self.stack[before..];
            if let Some(nearest) = (0..new.len()).min_by_key(|&place| new[place].sum_of_bounds.0) {
                new.swap(nearest, new.len() - 1);
            }
        }
    }

    /// Puts those of `slots` for which `hops` are the fewest so far first in `nearer`, and counts them.
    /// It has no branch, since no processor could foretell it.
    #[inline(always)]
    fn keep_nearer(&mut self, slots: &[u32], hops: u32) -> usize {
        if self.nearer.len() < slots.len() {
            self.nearer.resize(slots.len(), 0);
        }
        let (nearer, known, mut count) = (&mut self.nearer[..], &self.hops[..], 0);
        for &slot in slots {
            nearer[count] = slot;
            count += usize::from(hops < known[slot as usize]);
        }
        count
    }

    #[inline(always)]
    fn next(&mut self, ticks: &mut u64) -> Option<Waiting> {
        self.stack.pop().or_else(|| {
            *ticks += HEAPING * (2 + self.put_off.len() as u64);
            self.heap.extend(self.put_off.drain(..));
            self.heap.pop()
        })
    }

    fn clear(&mut self) {
        self.seen.drain(..).for_each(|slot| self.hops[slot as usize] = UNSEEN);
        self.stack.clear();
        self.put_off.clear();
        self.heap.clear();
    }
}
