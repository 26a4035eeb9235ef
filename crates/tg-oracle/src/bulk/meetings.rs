//! A search from both ends of a pair, which stops where the two sides meet.
//!
//! The sides meet in blocks. The forward side marks the blocks that its slots link to, and the
//! backward side those that its slots lie in. So a disk over the whole network is one step, and the
//! side that is cheaper to go on from always goes next. On random links each sees about √n sites.

use std::ops::Range;

use tg_base::prefetch::prefetch;
use tg_graph::{Digraph, LinkBlocks};

use super::pairwise::{PairSearch, Pairwise};
use super::targets::Query;

/// The marks of a block: a side has come to it, or its one slot has sent forward.
const FORWARD: u8 = 1;
const BACKWARD: u8 = 2;
const SENT: u8 = 4;

/// The ticks of beginning a pair, of going on from a block or a slot, and of following a link.
const BEGINNING: u64 = 60;
const VISIT: u64 = 30;
const FOLLOWING: u64 = 4;

/// All that following a link has to know of a block, so that it costs one cache miss at most.
#[derive(Clone, Copy, Default)]
struct Block {
    marks: u8,
    /// Whether some row has a larger block around it.
    is_nested: bool,
    /// The binary logarithms of the work of going on from it.
    forward_work: u8,
    backward_work: u8,
}

pub(super) struct Meetings<'a> {
    links: &'a LinkBlocks,
    /// For each block, the relays that link to it.
    senders: Digraph,
    /// Without marks.
    blocks: Vec<Block>,
    max_hops: u32,
}

impl<'a> Meetings<'a> {
    /// The ticks of [`Meetings::new`].
    pub fn ticks_to_prepare(links: &LinkBlocks) -> f64 {
        (6 * links.rows.edge_count() + 30 * links.slots.len()) as f64
    }

    /// The most memory that it takes, with a search on each of `threads`.
    pub fn bytes(links: &LinkBlocks, threads: usize) -> f64 {
        (4 * links.rows.edge_count() + (13 + 24 * threads) * block_count(links)) as f64
    }

    pub fn new(links: &'a LinkBlocks, max_hops: u32) -> Self {
        let (count, (starts, in_rows)) = (block_count(links), links.rows.rows());
        let relayed = links.rows.edges().filter(|&(slot, _)| links.relays[slot as usize]);
        let senders = Digraph::collect(count, relayed.map(|(slot, block)| (block, slot)));
        let (mut blocks, mut is_in_a_row) = (vec![Block::default(); count], vec![false; count]);
        for &block in in_rows {
            is_in_a_row[block as usize] = true;
        }
        for block in 1..count {
            blocks[block].is_nested = is_in_a_row[block / 2] || blocks[block / 2].is_nested;
            if is_in_a_row[block] {
                let slots = links.slots_of(block as u32);
                let sent = starts[slots.end as usize] - starts[slots.start as usize];
                let received = senders.successors(block as u32).len();
                blocks[block].forward_work = (slots.len() + sent).ilog2() as u8;
                blocks[block].backward_work = (1 + received).ilog2() as u8;
            }
        }
        Self { links, senders, blocks, max_hops }
    }
}

fn block_count(links: &LinkBlocks) -> usize {
    links.first_single as usize + links.slots.len()
}

impl Pairwise for Meetings<'_> {
    fn search(&self) -> PairSearch<'_> {
        let blocks = self.blocks.clone();
        let (forward, backward, sent) = Default::default();
        let mut meeting = Meeting { shared: self, blocks, forward, backward, sent, ticks: 0 };
        Box::new(move |query, ticks| {
            let hops = meeting.run(query);
            *ticks += BEGINNING + std::mem::take(&mut meeting.ticks);
            meeting.clear();
            hops
        })
    }
}

/// The blocks that one side has marked, level by level.
#[derive(Default)]
struct Levels {
    blocks: Vec<u32>,
    /// Where the last level begins.
    last: usize,
    /// About the work of going on from the last level, which is 0 only if that is empty.
    work: u64,
}

impl Levels {
    #[inline]
    fn add(&mut self, block: u32, log_of_work: u8) {
        self.blocks.push(block);
        self.work += 1 << log_of_work;
    }

    /// Begins a new level, and returns the places of the one before.
    fn next_level(&mut self) -> Range<usize> {
        self.work = 0;
        std::mem::replace(&mut self.last, self.blocks.len())..self.blocks.len()
    }
}

/// Scratch space, which is clean between pairs.
struct Meeting<'a> {
    shared: &'a Meetings<'a>,
    blocks: Vec<Block>,
    forward: Levels,
    backward: Levels,
    sent: Vec<u32>,
    ticks: u64,
}

impl Meeting<'_> {
    /// While the sides have not met, the path is longer than their levels together. So the first
    /// block that they share gives the answer.
    fn run(&mut self, query: Query) -> Option<u32> {
        self.mark_around(query.to);
        for hops in 1..=self.shared.max_hops {
            let have_met = if hops == 1 {
                self.send(query.from)
            } else if self.forward.work == 0 || self.backward.work == 0 {
                break;
            } else if self.forward.work <= self.backward.work {
                self.go_forward()
            } else {
                self.go_backward()
            };
            if have_met {
                return Some(hops);
            }
        }
        None
    }

    /// This and the three below return whether the sides have met.
    fn go_forward(&mut self) -> bool {
        let (links, level) = (self.shared.links, self.forward.next_level());
        for &block in &self.forward.blocks[level.clone()] {
            prefetch(links.rows.successors(links.slots_of(block).start), 0);
        }
        for place in level {
            for slot in links.slots_of(self.forward.blocks[place]) {
                self.ticks += VISIT;
                let single = links.first_single + slot;
                let marks = &mut self.blocks[single as usize].marks;
                if links.relays[slot as usize] && *marks & SENT == 0 {
                    *marks |= SENT;
                    self.sent.push(single);
                    if self.send(slot) {
                        return true;
                    }
                }
            }
        }
        false
    }

    fn go_backward(&mut self) -> bool {
        let (senders, level) = (&self.shared.senders, self.backward.next_level());
        for &block in &self.backward.blocks[level.clone()] {
            prefetch(senders.successors(block), 0);
        }
        for place in level {
            let senders = senders.successors(self.backward.blocks[place]);
            self.ticks += VISIT + FOLLOWING * senders.len() as u64;
            if senders.iter().any(|&slot| self.mark_around(slot)) {
                return true;
            }
        }
        false
    }

    #[inline]
    fn send(&mut self, slot: u32) -> bool {
        let row = self.shared.links.rows.successors(slot);
        self.ticks += FOLLOWING * row.len() as u64;
        for &number in row {
            let block = &mut self.blocks[number as usize];
            if block.marks & BACKWARD != 0 {
                return true;
            }
            if block.marks & FORWARD == 0 {
                block.marks |= FORWARD;
                self.forward.add(number, block.forward_work);
            }
        }
        false
    }

    #[inline]
    fn mark_around(&mut self, slot: u32) -> bool {
        let mut number = self.shared.links.first_single + slot;
        loop {
            let block = &mut self.blocks[number as usize];
            if block.marks & (FORWARD | BACKWARD) != 0 {
                return block.marks & FORWARD != 0;
            }
            block.marks |= BACKWARD;
            self.backward.add(number, block.backward_work);
            if !block.is_nested {
                return false;
            }
            self.ticks += FOLLOWING;
            number /= 2;
        }
    }

    fn clear(&mut self) {
        for marked in [&mut self.forward.blocks, &mut self.backward.blocks, &mut self.sent] {
            marked.drain(..).for_each(|block| self.blocks[block as usize].marks = 0);
        }
        self.forward.next_level();
        self.backward.next_level();
    }
}
