//! All the links at once, as blocks of sites that lie side by side in the site tree.

use std::ops::Range;
use std::slice::Chunks;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use tg_base::parallel::{self, GRAIN, prefix_sums};
use tg_geom::Network;
use tg_geom::tree::SiteTree;
use tg_geom::tree::nearby::tasks;

use super::cover::{Cover, Hit};
use super::{Graph, LinkModel};
use crate::Digraph;
use crate::ability::SiteLinks;

/// With more sites, the blocks could not be numbered in 32 bits.
const MOST_SITES: usize = 1 << 30;

/// The senders of listed links between two looks at the room that is left.
const STRETCH: usize = 256;

/// The first sites to be listed may have up to this share of the blocks, however few they are.
const HEAD_START: f64 = 0.25;

/// The links between the slots of the site tree, where a disk takes few words however much it holds.
///
/// The blocks are a complete binary tree over the slots: block 1 has them all, and the halves of
/// block b are 2b and 2b + 1.
#[derive(Debug)]
pub struct LinkBlocks {
    /// The slot of each site.
    pub slots: Vec<u32>,
    /// Whether the site in each slot relays.
    pub relays: Vec<bool>,
    /// For each slot, disjoint blocks of those that it links to. They may hold the slot itself.
    pub rows: Digraph,
    /// The block that has only slot 0. The other single slots follow it.
    pub first_single: u32,
    /// The slots in the blocks of all rows.
    pub link_count: u64,
}

impl LinkBlocks {
    /// Lists the links on all threads, and gives up once it is likely to take more than `most_blocks`.
    #[inline(never)]
    pub fn new<const D: usize>(graph: Graph<'_, D>, most_blocks: usize) -> Option<Self> {
        list(graph.network(), graph.model(), most_blocks)
    }

    /// The slots in `block`.
    #[inline]
    pub fn slots_of(&self, block: u32) -> Range<u32> {
        let height = self.first_single.ilog2() - block.ilog2();
        let first = (block << height) - self.first_single;
        first..first + (1 << height)
    }
}

fn list<const D: usize>(
    network: &Network<D>,
    model: &LinkModel,
    most_blocks: usize,
) -> Option<LinkBlocks> {
    let tree = (network.len() <= MOST_SITES).then(|| network.tree())?;
    let first_single = network.len().next_power_of_two() as u32;
    let room = Room { most_blocks, sites: network.len(), ..Room::default() };
    let new_rows = || BlockRows { first_single, ..BlockRows::default() };
    let parts = match model.site_links() {
        SiteLinks::Rows(links) => {
            let links = links.outgoing();
            parallel::map(tree.ids().chunks(GRAIN), |senders| {
                room.fill(new_rows(), senders.chunks(STRETCH), |rows, senders| {
                    senders.iter().for_each(|from| {
                        rows.add_listed(links.successors(from.get()), tree.slots())
                    });
                })
            })
        }
        SiteLinks::Disks => {
            let cover = Cover::new(tree, model.is_two_way());
            parallel::map(tasks(tree), |subtrees| {
                room.fill(new_rows(), subtrees.chunks(1), |rows, senders| {
                    cover.each_leaf(senders, &mut |sites| {
                        sites.iter().for_each(|hits| rows.add_hits(tree, hits))
                    });
                })
            })
        }
    };
    let parts: Vec<BlockRows> = parts.into_iter().collect::<Option<_>>()?;
    let starts = prefix_sums(parts.iter().flat_map(|rows| &rows.lengths).copied()).collect();
    let link_count = parts.iter().map(|rows| rows.link_count).sum();
    let blocks = parallel::concatenate(parts.into_iter().map(|rows| rows.blocks).collect());
    Some(LinkBlocks {
        slots: tree.slots().to_vec(),
        relays: tree.ids().iter().map(|&site| model.relays(site)).collect(),
        rows: Digraph::from_rows(starts, blocks),
        first_single,
        link_count,
    })
}

/// What the threads have listed together, against the limit.
#[derive(Default)]
struct Room {
    most_blocks: usize,
    sites: usize,
    rows: AtomicUsize,
    blocks: AtomicUsize,
    is_full: AtomicBool,
}

impl Room {
    /// Has `add` list the rows of `senders`, unless the room runs out.
    fn fill<T>(
        &self,
        mut rows: BlockRows,
        senders: Chunks<'_, T>,
        add: impl Fn(&mut BlockRows, &[T]),
    ) -> Option<BlockRows> {
        for senders in senders.take_while(|_| !self.is_full.load(Relaxed)) {
            let before = (rows.lengths.len(), rows.blocks.len());
            add(&mut rows, senders);
            let count =
                |total: &AtomicUsize, new: usize| (total.fetch_add(new, Relaxed) + new) as f64;
            let share = count(&self.rows, rows.lengths.len() - before.0) / self.sites as f64;
            let allowed = self.most_blocks as f64 * (HEAD_START + 2.0 * share).min(1.0);
            if count(&self.blocks, rows.blocks.len() - before.1) > allowed {
                self.is_full.store(true, Relaxed);
            }
        }
        (!self.is_full.load(Relaxed)).then_some(rows)
    }
}

/// The rows of consecutive slots.
#[derive(Default)]
struct BlockRows {
    first_single: u32,
    blocks: Vec<u32>,
    lengths: Vec<usize>,
    link_count: u64,
    /// The slots of the row at hand, as runs.
    runs: Vec<Range<u32>>,
}

impl BlockRows {
    fn add_hits<const D: usize>(&mut self, tree: &SiteTree<D>, hits: &[Hit]) {
        for &Hit { node, mut lanes } in hits {
            let slots = tree.nodes()[node as usize].slots();
            let start = slots.start as u32;
            self.runs.extend((lanes == 0).then_some(start..slots.end as u32));
            while lanes != 0 {
                // Adding the lowest bit carries through its run of ones.
                let carried = lanes + (1 << lanes.trailing_zeros());
                self.runs.push(start + lanes.trailing_zeros()..start + carried.trailing_zeros());
                lanes &= carried;
            }
        }
        self.end_row();
    }

    fn add_listed(&mut self, targets: &[u32], slots: &[u32]) {
        self.runs.extend(targets.iter().map(|&to| slots[to as usize]..slots[to as usize] + 1));
        self.end_row();
    }

    fn end_row(&mut self) {
        self.runs.sort_unstable_by_key(|run| run.start);
        let before = self.blocks.len();
        for joined in self.runs.chunk_by(|a, b| a.end == b.start) {
            let (mut start, end) = (joined[0].start, joined[joined.len() - 1].end);
            self.link_count += u64::from(end - start);
            while start < end {
                let height = start.trailing_zeros().min((end - start).ilog2());
                self.blocks.push((self.first_single + start) >> height);
                start += 1 << height;
            }
        }
        self.runs.clear();
        self.lengths.push(self.blocks.len() - before);
    }
}
