//! The pruned searches that find the staircases of one chain.
//!
//! Chains are ordered by place. A pair of sites needs only the first chain that any of its shortest
//! paths meets, so the search from a member stops:
//!
//! - at the sites of earlier chains;
//! - where a more useful member of its own chain has come in as few hops;
//! - where a walk through an earlier chain is shorter. A tie is not enough, except for the last
//!   member searched: the others also stand for less useful members, which are one link away.

use std::ops::Range;

use tg_geom::tree::lanes;

use super::links::{BLOCK, Crowd, Lists, Places};
use super::staircases::Step;
use crate::separator::Direction;

/// A step also gives a walk to the members beyond it in its chain. Pruning uses this many of them.
const MEMBERS_USED: usize = 16;

/// Pruning reads this many of a site's steps, the newest: the nearest chains prune the most.
const STEPS_READ: usize = 64;

/// Whether a search looks for shorter walks at this depth. Pruning is optional, and a search that
/// runs on by an eighth of its depth adds few steps.
fn prunes_at(hops: u32) -> bool {
    hops.is_multiple_of((1 + hops / 8).next_power_of_two().min(16))
}

/// What all searches share.
pub(super) struct Chains {
    /// The first place of the chain at each place.
    pub starts: Vec<u32>,
}

impl Chains {
    /// The places that have a walk one link longer than `step`, which is of this direction.
    fn beyond(&self, step: &Step, direction: Direction) -> Range<usize> {
        let place = step.place as usize;
        let start = self.starts[place];
        match direction {
            Direction::Reaches => {
                let later = self.starts[place + 1..].iter().take(MEMBERS_USED);
                place + 1..place + 1 + later.take_while(|&&other| other == start).count()
            }
            Direction::ReachedBy => place.saturating_sub(MEMBERS_USED).max(start as usize)..place,
        }
    }
}

/// The searches of one part in one direction. The part's sites are numbered from 0.
pub(super) struct ChainSearch<'a> {
    direction: Direction,
    first_place: usize,
    chains: &'a Chains,
    lists: &'a Lists,
    crowd: Box<dyn Crowd + 'a>,
    /// The steps of each site so far.
    pub steps: &'a mut [Vec<Step>],
    /// The fewest hops between each site and the current chain; 0 on earlier chains.
    fewest: Vec<u32>,
    /// The sites whose entry in `fewest` the current chain has lowered.
    lowered: Vec<u32>,
    /// For each block of the part, the sites that the current search has had a listed link with.
    seen: Vec<u32>,
    seen_blocks: Vec<usize>,
    /// By place, the length of a walk between the member being searched and an earlier chain's.
    /// It is all `u32::MAX` between searches.
    pub walks: Vec<u32>,
    frontier: Vec<u32>,
    found: Vec<u32>,
}

impl<'a> ChainSearch<'a> {
    pub fn new(
        (direction, first_place): (Direction, usize),
        (chains, lists): (&'a Chains, &'a Lists),
        crowd: Box<dyn Crowd + 'a>,
        steps: &'a mut [Vec<Step>],
        walks: Vec<u32>,
    ) -> Self {
        Self {
            direction,
            first_place,
            chains,
            lists,
            crowd,
            fewest: vec![u32::MAX; steps.len()],
            lowered: Vec::new(),
            seen: vec![0; steps.len() / BLOCK + 2],
            seen_blocks: Vec::new(),
            steps,
            walks,
            frontier: Vec::new(),
            found: Vec::new(),
        }
    }

    /// Searches from each member of `chain`, given the members' steps in the other direction.
    /// `spend` is told of the steps added, and stops the work by returning false.
    pub fn run(
        &mut self,
        chain: Range<usize>,
        others: &[Vec<Step>],
        spend: &dyn Fn(usize) -> bool,
    ) -> bool {
        for turn in 0..chain.len() {
            // It is best to reach the start of a chain, and to be reached from its end.
            let index =
                if self.direction == Direction::Reaches { turn } else { chain.len() - 1 - turn };
            let added =
                self.search_from(chain.start + index, &others[index], turn + 1 == chain.len());
            if !spend(added) {
                return false;
            }
        }
        for site in self.lowered.drain(..) {
            if self.fewest[site as usize] != 0 {
                self.fewest[site as usize] = u32::MAX;
            }
        }
        self.crowd.reset();
        true
    }

    /// Returns the number of steps added.
    fn search_from(&mut self, place: usize, others: &[Step], is_last: bool) -> usize {
        let other_direction = self.direction.reversed();
        for step in others {
            for walk in &mut self.walks[self.chains.beyond(step, other_direction)] {
                *walk = (*walk).min(step.hops + 1);
            }
            let walk = &mut self.walks[step.place as usize];
            *walk = (*walk).min(step.hops);
        }

        let member = place - self.first_place;
        self.fewest[member] = 0;
        self.found.push(member as u32);
        let (mut hops, mut added) = (0, 0);
        while !self.found.is_empty() {
            std::mem::swap(&mut self.frontier, &mut self.found);
            let bound = if prunes_at(hops) { hops + u32::from(is_last) } else { 0 };
            for index in 0..self.frontier.len() {
                let site = self.frontier[index] as usize;
                if !self.has_walk_below(site, bound) {
                    self.steps[site].push(Step { place: place as u32, hops });
                    added += 1;
                    self.relax(site, hops + 1);
                }
            }
            self.lowered.append(&mut self.frontier);
            hops += 1;
        }

        self.seen_blocks.drain(..).for_each(|block| self.seen[block] = 0);
        for step in others {
            self.walks[self.chains.beyond(step, other_direction)].fill(u32::MAX);
            self.walks[step.place as usize] = u32::MAX;
        }
        added
    }

    /// Whether an earlier chain is found to join `site` and the member in fewer than `bound` hops.
    #[inline]
    fn has_walk_below(&self, site: usize, bound: u32) -> bool {
        let is_below =
            |step: &Step| self.walks[step.place as usize].saturating_add(step.hops) < bound;
        // Neither is on such a chain, so the walk has at least two links.
        bound > 2 && self.steps[site].iter().rev().take(STEPS_READ).any(is_below)
    }

    #[inline]
    fn relax(&mut self, site: usize, hops: u32) {
        let list = self.lists.of(self.first_place + site);
        if list.is_empty() {
            self.crowd.relax(site, hops, &mut self.fewest, &mut self.found);
        }
        for &Places { block, mask } in list {
            let index = (block as usize).wrapping_sub(self.first_place / BLOCK);
            let Some(seen) = self.seen.get_mut(index).filter(|seen| mask & !**seen != 0) else {
                continue;
            };
            if *seen == 0 {
                self.seen_blocks.push(index);
            }
            for lane in lanes(mask & !*seen) {
                let next = (block as usize * BLOCK + lane).wrapping_sub(self.first_place);
                if let Some(fewest) = self.fewest.get_mut(next).filter(|fewest| **fewest > hops) {
                    *fewest = hops;
                    self.found.push(next as u32);
                }
            }
            *seen |= mask;
        }
    }
}
