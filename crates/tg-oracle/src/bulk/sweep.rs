//! Breadth-first searches from 512 sources at once, with a bit for each.
//!
//! Sources that lie near each other reach a site at nearly the same level, so one pass over the
//! site's links serves many of them. A site hands its new bits to the blocks that it links to, and
//! each block hands what it has gathered down to its halves, once a level.
//!
//! Where one wide disk covers a town, all its sites would next tell each other what they know. So a
//! block remembers the bits that have passed through it, and a site sends none that have passed
//! through all of its *surroundings*: a few blocks that hold its links.

use tg_base::parallel::{self, GRAIN};
use tg_base::with_kernel;
use tg_graph::LinkBlocks;

use super::bits::{Bits, WORDS};
use super::targets::{Query, Targets};
use crate::ticks::Allowance;

/// The scratch space for each slot: what up to three blocks have gathered and seen, and a growing frontier.
pub(super) const BYTES_A_SITE: usize = 8 * size_of::<Bits>();

/// The blocks whose marks fill a cache line.
const LINE: usize = 64;

/// The ticks of handing bits to a block, and of taking them from one.
const HANDING: u64 = 3;
const TAKING: u64 = 18;

/// About the ticks of one site that sends: it hands to its blocks, and a few blocks are taken from.
pub(super) fn ticks_a_visit(links: &LinkBlocks) -> f64 {
    (HANDING * links.rows.edge_count() as u64) as f64 / links.slots.len() as f64
        + 4.0 * TAKING as f64
}

/// The ticks of looking for marked blocks, a word of marks at a time.
pub(super) fn ticks_a_level(links: &LinkBlocks) -> u64 {
    u64::from(links.first_single) / (4 * LINE as u64)
}

/// Blocks that together hold all that a slot links to. Four can be small wherever a disk lies in the plane.
pub(super) type Surroundings = [u32; 4];

/// The surroundings of each slot. Those of a short row are block 0, through which nothing passes.
pub(super) fn surroundings(links: &LinkBlocks) -> Vec<Surroundings> {
    let mut all = vec![Surroundings::default(); links.slots.len()];
    parallel::map(all.chunks_mut(GRAIN).zip((0..).step_by(GRAIN)), |(part, first)| {
        let mut blocks = Vec::new();
        for (around, slot) in part.iter_mut().zip(first..) {
            let row = links.rows.successors(slot);
            if row.len() <= 2 * around.len() {
                continue;
            }
            row.clone_into(&mut blocks);
            let mut lowest = links.first_single;
            while blocks.len() > around.len() {
                blocks.iter_mut().for_each(|block| *block >>= u32::from(*block >= lowest));
                blocks.dedup();
                lowest /= 2;
            }
            around.fill(blocks[0]);
            around[..blocks.len()].copy_from_slice(&blocks);
        }
    });
    all
}

/// The bits that blocks have been handed in the current level.
struct Gathered {
    bits: Vec<Bits>,
    /// A byte for each block, which is 1 if it has any, and a byte for each [`LINE`] of blocks. A
    /// byte is set without being read, which is the quickest way to note a block.
    marks: Vec<u64>,
    line_marks: Vec<u64>,
}

impl Gathered {
    fn new(blocks: usize) -> Self {
        let lines = blocks.div_ceil(LINE);
        let (marks, line_marks) = (vec![0; lines * LINE / 8], vec![0; lines.div_ceil(8)]);
        Self { bits: bytemuck::zeroed_vec(blocks), marks, line_marks }
    }

    #[inline(always)]
    fn add(&mut self, blocks: &[u32], new: Bits) {
        let bits = &mut self.bits[..];
        let marks: &mut [u8] = bytemuck::cast_slice_mut(&mut self.marks);
        let line_marks: &mut [u8] = bytemuck::cast_slice_mut(&mut self.line_marks);
        for &block in blocks {
            let block = block as usize;
            bits[block] = bits[block].with(new, |a, b| a | b);
            (marks[block], line_marks[block / LINE]) = (1, 1);
        }
    }

    /// Empties the blocks in order into `pass`, and hands what that returns to their halves. Returns
    /// the number of blocks that had any.
    #[inline(always)]
    fn hand_down(&mut self, mut pass: impl FnMut(usize, Bits) -> Option<Bits>) -> u64 {
        let mut count = 0;
        for group in 0..self.line_marks.len() {
            while self.line_marks[group] != 0 {
                for line in take_marked(&mut self.line_marks, group) {
                    for word in line * LINE / 8..(line + 1) * LINE / 8 {
                        for block in take_marked(&mut self.marks, word) {
                            let bits = std::mem::replace(&mut self.bits[block], Bits([0; WORDS]));
                            if let Some(new) = pass(block, bits) {
                                self.add(&[2 * block as u32, 2 * block as u32 + 1], new);
                            }
                            count += 1;
                        }
                    }
                }
            }
        }
        count
    }
}

/// Clears one word of `marks`, and lists the bytes that were set in it.
#[inline(always)]
fn take_marked(marks: &mut [u64], word: usize) -> impl Iterator<Item = usize> + use<> {
    let mut left = u64::from_le(std::mem::take(&mut marks[word]));
    std::iter::from_fn(move || {
        let byte = (left != 0).then_some(left.trailing_zeros() as usize / 8)?;
        left &= left - 1;
        Some(8 * word + byte)
    })
}

/// Scratch space, which is clean between sweeps.
pub(super) struct Sweep<'a> {
    links: &'a LinkBlocks,
    surroundings: &'a [Surroundings],
    gathered: Gathered,
    /// The sources that have passed through each block, and the blocks that have any.
    seen: Vec<Bits>,
    reached: Vec<u32>,
    /// The slots that send in the next level, and what is new to each.
    senders: Vec<u32>,
    news: Vec<Bits>,
}

impl<'a> Sweep<'a> {
    pub fn new(links: &'a LinkBlocks, surroundings: &'a [Surroundings]) -> Self {
        let blocks = links.first_single as usize + links.slots.len();
        let (gathered, seen) = (Gathered::new(blocks), bytemuck::zeroed_vec(blocks));
        Self { links, surroundings, gathered, seen, reached: vec![], senders: vec![], news: vec![] }
    }

    /// Searches from the sources of `queries`, which are sorted and have at most 512, until
    /// their `targets` are reached. If the `allowance` runs out first, the scratch space is spoilt.
    pub fn run(
        &mut self,
        queries: &[Query],
        targets: &mut Targets<'_>,
        max_hops: u32,
        allowance: &Allowance,
    ) -> Option<()> {
        for (bit, queries) in (0..).zip(queries.chunk_by(|a, b| a.from == b.from)) {
            let (source, mut own) = (queries[0].from, Bits::default());
            own.set(bit);
            self.seen[(self.links.first_single + source) as usize] = own;
            self.reached.push(self.links.first_single + source);
            self.senders.push(source);
            self.news.push(own);
            targets.arrive(source as usize, own, 0);
        }
        let mut hops = 0;
        while hops < max_hops && !self.senders.is_empty() && !targets.searching.is_empty() {
            hops += 1;
            allowance.spend(with_kernel!(_simd => self.advance(targets, hops)))?;
        }
        self.senders.clear();
        self.news.clear();
        self.reached.drain(..).for_each(|block| self.seen[block as usize] = Bits([0; WORDS]));
        Some(())
    }

    /// Finds the level `hops`, and returns the ticks that it took.
    #[inline(always)]
    fn advance(&mut self, targets: &mut Targets<'_>, hops: u32) -> u64 {
        let Self { links, surroundings, gathered, seen, reached, senders, news } = self;
        let mut ticks = 0;
        for (&sender, new) in senders.iter().zip(news.iter()) {
            let mut known = Bits([u64::MAX; WORDS]);
            for block in surroundings[sender as usize] {
                known = known.with(seen[block as usize], |a, b| a & b);
            }
            let new =
                new.with(targets.searching, |a, b| a & b).with(known, |new, known| new & !known);
            let blocks = if new.is_empty() { &[] } else { links.rows.successors(sender) };
            gathered.add(blocks, new);
            ticks += HANDING * blocks.len() as u64;
        }
        senders.clear();
        news.clear();
        let taken = gathered.hand_down(
            #[inline(always)]
            |block, bits| {
                let before = seen[block];
                let new = bits.with(before, |bits, before| bits & !before);
                if new.is_empty() {
                    return None;
                }
                seen[block] = before.with(new, |a, b| a | b);
                if before.is_empty() {
                    reached.push(block as u32);
                }
                let Some(slot) = block.checked_sub(links.first_single as usize) else {
                    return Some(new);
                };
                targets.arrive(slot, new, hops);
                if links.relays[slot] {
                    senders.push(slot as u32);
                    news.push(new);
                }
                None
            },
        );
        ticks + TAKING * taken + ticks_a_level(links)
    }
}
