//! The first step to components: cheap merges of sites that surely reach each other.
//!
//! A *piece* is a strong component of the links inside one leaf. Going up the tree, pieces join
//! into *groups* where two well-placed sites link both ways. Nothing is lost by a merge that this
//! misses, since the next step finds every link between groups, only more slowly. What matters is
//! that all sites whose disks hold a whole node end up in one group: each meets the node's largest.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u16x16;

use tg_geom::bounds::{max, min};
use tg_geom::parallel::{self, GRAIN, concatenate, prefix_sums, tabulate};
use tg_geom::predicate::{covers, outer};
use tg_geom::tree::{LEAF_SIZE, Leaf, Mask, SiteTree, lanes};
use tg_geom::with_kernel;

/// Nodes in one task of the search for pieces.
const CHUNK: usize = 1024;

/// Pieces are numbered in tree order. A group has the number of its first piece.
pub(super) struct Groups {
    /// The group of each slot.
    pub of_slot: Vec<u32>,
    pub pieces: Vec<Piece>,
    /// The next piece of each piece's group, in a cycle.
    pub next: Vec<u32>,
    /// For each node of the tree.
    pub nodes: Vec<Makeup>,
}

/// Lanes of a leaf.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Piece {
    pub lanes: u16,
    /// The lanes that its sites link to, its own included.
    pub links: u16,
}

/// The groups in a node.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Makeup {
    pub first_piece: u32,
    /// The group of the node's largest site; its piece, until the groups are known.
    pub lead: u32,
    /// No site of another group reaches past this squared distance. Negative if there is none.
    pub others_reach: f64,
}

impl Groups {
    pub fn new<const D: usize>(tree: &SiteTree<D>) -> Self {
        let mut nodes = bytemuck::zeroed_vec(tree.nodes().len());
        let pieces = number_pieces(tree, &mut nodes);
        let [mut root, mut next] = [(); 2].map(|()| tabulate(pieces.len(), |piece| piece as u32));
        if nodes.is_empty() {
            return Self { of_slot: Vec::new(), pieces, next, nodes };
        }
        Forest { first: 0, parent: &mut root, next: &mut next }.merge_below(tree, &nodes, 0);
        // A parent has the lower number, so one pass leaves each piece with its root.
        (0..root.len()).for_each(|piece| root[piece] = root[root[piece] as usize]);
        let mut of_slot = vec![0; tree.ids().len()];
        Survey { tree, root: &root, pieces: &pieces }.fill(0, &mut nodes, &mut of_slot);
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

/// Finds the pieces of all leaves.
fn number_pieces<const D: usize>(tree: &SiteTree<D>, makeups: &mut [Makeup]) -> Vec<Piece> {
    let search = |(chunk, makeups): (usize, &mut [Makeup])| {
        let mut pieces = Vec::with_capacity(2 * CHUNK);
        with_kernel!(simd => {
            for (node, makeup) in tree.nodes()[chunk * CHUNK..].iter().zip(makeups) {
                makeup.first_piece = pieces.len() as u32;
                if node.is_leaf() {
                    makeup.lead = split_leaf(simd, &tree.leaf(node), node.lead - node.start, &mut pieces);
                }
            }
        });
        pieces
    };
    let chunks: Vec<Vec<Piece>> = parallel::map(makeups.chunks_mut(CHUNK).enumerate(), search);
    let starts = prefix_sums(chunks.iter().map(Vec::len));
    parallel::map(makeups.chunks_mut(CHUNK).zip(starts), |(makeups, start)| {
        for makeup in makeups {
            makeup.first_piece += start as u32;
            makeup.lead += start as u32;
        }
    });
    concatenate(chunks)
}

/// Appends the pieces of a leaf, and returns the index of the one that has the lane `lead`.
#[inline(always)]
fn split_leaf<S: Simd, const D: usize>(
    simd: S,
    leaf: &Leaf<'_, D>,
    lead: u32,
    pieces: &mut Vec<Piece>,
) -> u32 {
    let len = leaf.all().trailing_ones() as usize;
    let mut links = [0u16; LEAF_SIZE];
    for (lane, row) in links.iter_mut().enumerate().take(len) {
        *row = leaf.covered_by(simd, &leaf.site(lane)) as u16;
    }
    // Warshall's closure, all rows at once. Two sites reach each other if their rows end up equal.
    let links = u16x16::from_slice(simd, &links);
    let mut reach = links;
    for via in 0..len.min(LEAF_SIZE) {
        let bit = u16x16::splat(simd, 1 << via);
        reach = (reach & bit).simd_eq(bit).select(reach | reach[via], reach);
    }
    let (mut left, mut lead_piece) = (leaf.all(), 0);
    while left != 0 {
        let row = reach[left.trailing_zeros() as usize % LEAF_SIZE];
        let members = reach.simd_eq(row);
        let piece = members.to_bitmask() as Mask;
        let rows: [u16; LEAF_SIZE] = members.select(links, u16x16::splat(simd, 0)).into();
        lead_piece += (piece >> lead & 1) * pieces.len() as u32;
        pieces
            .push(Piece { lanes: piece as u16, links: rows.iter().fold(0, |all, row| all | row) });
        left &= !piece;
    }
    lead_piece
}

/// A union-find over the pieces of one subtree.
struct Forest<'a> {
    first: u32,
    parent: &'a mut [u32],
    next: &'a mut [u32],
}

impl Forest<'_> {
    /// Merges within the subtree at `index`, and returns the piece of its largest site.
    fn merge_below<const D: usize>(
        &mut self,
        tree: &SiteTree<D>,
        makeups: &[Makeup],
        index: usize,
    ) -> u32 {
        let nodes = tree.nodes();
        let Some([low, high]) = nodes[index].children(index) else { return makeups[index].lead };
        let leads = if nodes[index].slots().len() > GRAIN {
            let middle = makeups[high].first_piece;
            let parents = self.parent.split_at_mut((middle - self.first) as usize);
            let nexts = self.next.split_at_mut((middle - self.first) as usize);
            let mut first = Forest { first: self.first, parent: parents.0, next: nexts.0 };
            let mut second = Forest { first: middle, parent: parents.1, next: nexts.1 };
            parallel::join(
                || first.merge_below(tree, makeups, low),
                || second.merge_below(tree, makeups, high),
            )
        } else {
            (self.merge_below(tree, makeups, low), self.merge_below(tree, makeups, high))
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
                self.unite(makeups[near_low].lead, makeups[near_high].lead);
            }
        }
        if nodes[index].lead == nodes[low].lead { leads.0 } else { leads.1 }
    }

    /// The place of the root of `piece`.
    fn find(&mut self, piece: u32) -> usize {
        let mut place = (piece - self.first) as usize;
        loop {
            let above = (self.parent[place] - self.first) as usize;
            if above == place {
                return place;
            }
            self.parent[place] = self.parent[above];
            place = above;
        }
    }

    fn unite(&mut self, a: u32, b: u32) {
        let (a, b) = (self.find(a), self.find(b));
        self.parent[a.max(b)] = self.first + a.min(b) as u32;
        // Exchanging one successor joins two cycles into one.
        self.next.swap(a, b);
    }
}

/// A leaf under `index` that lies near the node `other`.
fn facing_leaf<const D: usize>(tree: &SiteTree<D>, mut index: usize, other: usize) -> usize {
    let nodes = tree.nodes();
    let gap = |child: usize| nodes[child].bounds.gap_squared(&nodes[other].bounds);
    while let Some([low, high]) = nodes[index].children(index) {
        index = std::hint::select_unpredictable(gap(high) < gap(low), high, low);
    }
    index
}

/// Writes the finished groups into the slots and the nodes.
struct Survey<'a, const D: usize> {
    tree: &'a SiteTree<D>,
    root: &'a [u32],
    pieces: &'a [Piece],
}

impl<const D: usize> Survey<'_, D> {
    /// `makeups` and `groups` are those of the subtree at `index`.
    fn fill(&self, index: usize, makeups: &mut [Makeup], groups: &mut [u32]) {
        let nodes = self.tree.nodes();
        let (makeup, below) = makeups.split_first_mut().expect("a subtree has a root");
        let Some([low, high]) = nodes[index].children(index) else {
            return self.fill_leaf(&self.tree.leaf(&nodes[index]), makeup, groups);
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
        let others = |child: usize, makeup: &Makeup| {
            if makeup.lead == lead { makeup.others_reach } else { outer(nodes[child].max_radius) }
        };
        makeup.lead = lead;
        makeup.others_reach = max(others(low, &first[0]), others(high, &second[0]));
    }

    fn fill_leaf(&self, leaf: &Leaf<'_, D>, makeup: &mut Makeup, groups: &mut [u32]) {
        makeup.lead = self.root[makeup.lead as usize];
        groups.fill(makeup.lead);
        let (mut left, mut piece, mut reach) = (leaf.all(), makeup.first_piece as usize, -1.0);
        while left != 0 {
            let (members, group) = (Mask::from(self.pieces[piece].lanes), self.root[piece]);
            for lane in lanes(if group == makeup.lead { 0 } else { members }) {
                groups[lane] = group;
                reach = max(reach, outer(leaf.radii()[lane]));
            }
            left &= !members;
            piece += 1;
        }
        makeup.others_reach = reach;
    }
}
