//! The first step to components: cheap merges of sites that surely reach each other.
//!
//! Going up the tree, [pieces](super::pieces) join into *groups* where two well-placed sites link
//! both ways. Nothing is lost by a merge that this misses, since the next step finds every link
//! between groups, only more slowly. What matters is that all sites whose disks hold a whole node
//! end up in one group: each meets the node's largest.

use std::hint::select_unpredictable;
use std::ops::Range;

use tg_base::parallel::{self, GRAIN, tabulate};
use tg_base::sets::Sets;
use tg_geom::bounds::{max, min};
use tg_geom::predicate::{covers, outer};
use tg_geom::tree::{LEAF_SIZE, Leaf, Mask, SiteTree, lanes};

use super::pieces::{NodeGroups, Piece, number_pieces};

/// Pieces are numbered in tree order. A group has the number of its first piece.
pub(super) struct Groups {
    /// The group of each slot.
    pub of_slot: Vec<u32>,
    pub pieces: Vec<Piece>,
    /// The next piece of each piece's group, in a cycle.
    pub next: Vec<u32>,
    /// For each node of the tree.
    pub nodes: Vec<NodeGroups>,
}

impl Groups {
    pub fn new<const D: usize>(tree: &SiteTree<D>) -> Self {
        let mut nodes = bytemuck::zeroed_vec(tree.nodes().len());
        let pieces = number_pieces(tree, &mut nodes);
        let (mut sets, mut next) = (Sets::new(pieces.len()), tabulate(pieces.len(), |p| p as u32));
        if nodes.is_empty() {
            return Self { of_slot: Vec::new(), pieces, next, nodes };
        }
        Merger { first: 0, sets: sets.whole(), next: &mut next }.merge_below(tree, &nodes, 0);
        let root = sets.into_names();
        let mut of_slot = vec![0; tree.ids().len()];
        Labeller { tree, root: &root, pieces: &pieces }.fill(0, &mut nodes, &mut of_slot);
        Self { of_slot, pieces, next, nodes }
    }

    /// The pieces of the leaf at `index`.
    #[inline(always)]
    pub fn pieces_of(&self, index: usize) -> Range<usize> {
        let end =
            self.nodes.get(index + 1).map_or(self.pieces.len(), |next| next.first_piece as usize);
        self.nodes[index].first_piece as usize..end
    }
}

/// The groups of the pieces of one subtree, which are numbered from `first`.
struct Merger<'a> {
    first: u32,
    sets: Sets<&'a mut [u32]>,
    next: &'a mut [u32],
}

impl Merger<'_> {
    /// Merges within the subtree at `index`, and returns the piece of its largest site.
    fn merge_below<const D: usize>(
        &mut self,
        tree: &SiteTree<D>,
        node_groups: &[NodeGroups],
        index: usize,
    ) -> u32 {
        let nodes = tree.nodes();
        let Some([low, high]) = nodes[index].children(index) else {
            return node_groups[index].lead;
        };
        let leads = if nodes[index].slots().len() > GRAIN {
            let middle = node_groups[high].first_piece;
            let [below, above] = self.sets.split_at(middle);
            let nexts = self.next.split_at_mut((middle - self.first) as usize);
            let mut first = Merger { first: self.first, sets: below, next: nexts.0 };
            let mut second = Merger { first: middle, sets: above, next: nexts.1 };
            parallel::join(
                || first.merge_below(tree, node_groups, low),
                || second.merge_below(tree, node_groups, high),
            )
        } else {
            (self.merge_below(tree, node_groups, low), self.merge_below(tree, node_groups, high))
        };
        let mutual = |a: usize, b: usize| {
            let (a, b) = (tree.site(nodes[a].lead as usize), tree.site(nodes[b].lead as usize));
            covers(&a.position, min(a.radius, b.radius), &b.position)
        };
        if mutual(low, high) {
            self.unite(leads.0, leads.1);
        } else {
            let near_low = facing_leaf(tree, low, high);
            let near_high = facing_leaf(tree, high, near_low);
            if mutual(near_low, near_high) {
                self.unite(node_groups[near_low].lead, node_groups[near_high].lead);
            }
        }
        if nodes[index].lead == nodes[low].lead { leads.0 } else { leads.1 }
    }

    fn unite(&mut self, a: u32, b: u32) {
        let (a, b) = (self.sets.find(a), self.sets.find(b));
        self.sets.join(a, b);
        // Exchanging one successor joins two cycles into one.
        self.next.swap((a - self.first) as usize, (b - self.first) as usize);
    }
}

/// A leaf under `index` that lies near the node `other`.
fn facing_leaf<const D: usize>(tree: &SiteTree<D>, mut index: usize, other: usize) -> usize {
    let nodes = tree.nodes();
    let gap = |child: usize| nodes[child].bounds.gap_squared(&nodes[other].bounds);
    while let Some([low, high]) = nodes[index].children(index) {
        index = select_unpredictable(gap(high) < gap(low), high, low);
    }
    index
}

/// Writes the finished groups into the slots and the nodes.
struct Labeller<'a, const D: usize> {
    tree: &'a SiteTree<D>,
    root: &'a [u32],
    pieces: &'a [Piece],
}

impl<const D: usize> Labeller<'_, D> {
    /// `node_groups` and `groups` are those of the subtree at `index`.
    fn fill(&self, index: usize, node_groups: &mut [NodeGroups], groups: &mut [u32]) {
        let nodes = self.tree.nodes();
        let (inside, below) = node_groups.split_first_mut().expect("a subtree has a root");
        let Some([low, high]) = nodes[index].children(index) else {
            return self.fill_leaf(&self.tree.leaf(&nodes[index]), inside, groups);
        };
        let large = groups.len() > GRAIN;
        let (first, second) = below.split_at_mut(high - low);
        let groups = groups.split_at_mut(nodes[low].slots().len());
        if large {
            parallel::join(
                || self.fill(low, first, groups.0),
                || self.fill(high, second, groups.1),
            );
        } else {
            self.fill(low, first, groups.0);
            self.fill(high, second, groups.1);
        }
        let lead =
            if nodes[index].lead == nodes[low].lead { first[0].lead } else { second[0].lead };
        let others = |child: usize, inside: &NodeGroups| {
            if inside.lead == lead { inside.others_reach } else { outer(nodes[child].max_radius) }
        };
        inside.lead = lead;
        inside.others_reach = max(others(low, &first[0]), others(high, &second[0]));
    }

    fn fill_leaf(&self, leaf: &Leaf<'_, D>, inside: &mut NodeGroups, groups: &mut [u32]) {
        inside.lead = self.root[inside.lead as usize];
        let (mut left, mut piece) = (leaf.all(), inside.first_piece as usize);
        let (mut of_lane, mut others) = ([0; LEAF_SIZE], 0);
        while left != 0 {
            let (members, group) = (Mask::from(self.pieces[piece].lanes), self.root[piece]);
            for (lane, of_lane) in of_lane.iter_mut().enumerate() {
                *of_lane |= if members & 1 << lane != 0 { group } else { 0 };
            }
            others |= select_unpredictable(group == inside.lead, 0, members);
            left &= !members;
            piece += 1;
        }
        groups.copy_from_slice(&of_lane[..groups.len()]);
        inside.others_reach = lanes(others).map(|lane| outer(leaf.radii()[lane])).fold(-1.0, max);
    }
}
