//! A breadth-first search that stops wherever the labels already give the hops from its root.

use tg_base::prefetch::prefetch;
use tg_base::random::mix;
use tg_graph::Digraph;

use crate::hops::Step;

/// The rank of a vertex that is no hub yet, the parent of a root, and the hops without a path.
pub(super) const NONE: u32 = u32::MAX;

/// A visit, with its cache misses, takes about as long as reading this many steps of a label.
const VISIT: u64 = 40;

/// Reading a step of a label or a link takes this many ticks, the unit in which a batch counts costs.
const READING: u64 = 2;

/// One direction of the links, and the labels that searches along them add to.
pub(super) struct Side {
    pub links: Digraph,
    pub labels: Vec<Vec<Step>>,
}

/// A vertex that a search came to.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Visit {
    pub vertex: u32,
    /// The index in the search's tree of the vertex before it.
    pub parent: u32,
    pub hops: u32,
}

/// Scratch space, which is clean between searches.
pub(super) struct PrunedSearch {
    /// By rank, the hops between the root and a hub.
    to_hubs: Vec<u32>,
    is_seen: Vec<bool>,
    queue: Vec<Visit>,
    hubs_met: Vec<u32>,
    /// The vertices of the last search whose hops the labels did not give, in the order found.
    pub tree: Vec<Visit>,
}

impl PrunedSearch {
    pub fn new(count: usize) -> Self {
        let (queue, hubs_met, tree) = Default::default();
        Self { to_hubs: vec![NONE; count], is_seen: vec![false; count], queue, hubs_met, tree }
    }

    /// Searches `side` from `root`, whose label on the other side is `known`, and returns the ticks
    /// that it took. Only vertices that rank after the root enter the tree.
    pub fn run(&mut self, side: &Side, ranks: &[u32], root: u32, known: &[Step]) -> u64 {
        let Self { to_hubs, is_seen, queue, hubs_met, tree } = self;
        let (to_hubs, is_seen, rank) = (&mut to_hubs[..], &mut is_seen[..], ranks[root as usize]);
        known.iter().for_each(|step| to_hubs[step.place as usize] = step.hops);
        tree.clear();
        is_seen[root as usize] = true;
        queue.push(Visit { vertex: root, parent: NONE, hops: 0 });
        let (mut head, mut level_end, mut read) = (0, 0, 0);
        while head < queue.len() {
            if head == level_end {
                // Of several parents the first wins. In one fixed order, all paths on a lattice would
                // be bent the same way, and the hubs ranked by them would make labels half as long again.
                if mix(u64::from(root) << 32 | head as u64) & 1 == 1 {
                    queue[head..].reverse();
                }
                level_end = queue.len();
            }
            let visit = queue[head];
            head += 1;
            // No hub lies between the ends of a link.
            if visit.hops > 1 {
                let label = &side.labels[visit.vertex as usize];
                let is_enough = |step: &Step| {
                    u64::from(to_hubs[step.place as usize]) + u64::from(step.hops)
                        <= visit.hops.into()
                };
                // The latest hubs are the nearest, and so the likeliest to lie on the way.
                let found = label.iter().rposition(is_enough);
                read += label.len() - found.unwrap_or(0);
                if found.is_some() {
                    continue;
                }
            }
            let (parent, hops) = (tree.len() as u32, visit.hops + 1);
            tree.push(visit);
            let successors = side.links.successors(visit.vertex);
            read += successors.len();
            for &vertex in successors {
                if std::mem::replace(&mut is_seen[vertex as usize], true) {
                    continue;
                }
                let their_rank = ranks[vertex as usize];
                if their_rank < rank {
                    // `known` lacks the latest hubs. This makes up for those that matter most.
                    to_hubs[their_rank as usize] = hops.min(to_hubs[their_rank as usize]);
                    hubs_met.push(vertex);
                } else {
                    let label = &side.labels[vertex as usize];
                    prefetch(label, label.len().wrapping_sub(1));
                    prefetch(label, 0);
                    queue.push(Visit { vertex, parent, hops });
                }
            }
        }
        known.iter().for_each(|step| to_hubs[step.place as usize] = NONE);
        queue.drain(..).for_each(|visit| is_seen[visit.vertex as usize] = false);
        for hub in hubs_met.drain(..) {
            (is_seen[hub as usize], to_hubs[ranks[hub as usize] as usize]) = (false, NONE);
        }
        READING * (read as u64 + VISIT * head as u64)
    }
}
