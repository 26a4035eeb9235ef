//! The leaves near each leaf, found for a block of leaves at a time.
//!
//! Where links are short, a leaf is linked with a dozen others, and a walk from the root of the tree
//! costs more than the tests of their sites. So one walk serves a *block*, a subtree of some leaves,
//! and each leaf then picks its own from what that walk found.

use fearless_simd::f64x4;
use fearless_simd::prelude::*;
use tg_base::parallel::GRAIN;

use super::{Mask, Node, SiteTree, lanes};
use crate::bounds::FourBoxes;
use crate::predicate::outer;

/// The most sites in a block. Larger ones save few walks, and have more leaves to pick from.
const BLOCK: usize = 256;

const QUAD: usize = 4;

/// The block that holds `slot`.
pub fn block_at<const D: usize>(tree: &SiteTree<D>, slot: u32) -> usize {
    let (nodes, mut index) = (tree.nodes(), 0);
    while let Some(children) =
        nodes[index].children(index).filter(|_| nodes[index].slots().len() > BLOCK)
    {
        index = children[usize::from(slot >= nodes[children[1]].start)];
    }
    index
}

/// All the blocks, in order, in parts that are each worth a parallel task.
#[inline(never)]
pub fn tasks<const D: usize>(tree: &SiteTree<D>) -> Vec<Vec<usize>> {
    let from = |slot: u32| ((slot as usize) < tree.ids().len()).then(|| block_at(tree, slot));
    let blocks =
        Vec::from_iter(std::iter::successors(from(0), |&block| from(tree.nodes()[block].end)));
    blocks.chunks(GRAIN / BLOCK).map(<[_]>::to_vec).collect()
}

/// Which side of a link the leaves that are looked for are on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Sending,
    Receiving,
}

#[derive(Clone, Copy, bytemuck::Zeroable)]
struct FourLeaves<const D: usize> {
    boxes: FourBoxes<D>,
    /// Of a sending leaf, the squared distance past which it covers nothing.
    reach: [f64; QUAD],
    index: [u32; QUAD],
}

/// The leaves that may be linked with one block.
#[derive(Clone, Default)]
pub struct Nearby<const D: usize> {
    quads: Vec<FourLeaves<D>>,
    len: usize,
    queue: Vec<u32>,
}

impl<const D: usize> Nearby<D> {
    /// Finds the leaves at that `end` of the links of `block`. False if that takes more than
    /// `most_visits`, which is about four for each leaf found.
    #[inline(never)]
    pub fn gather(
        &mut self,
        tree: &SiteTree<D>,
        block: &Node<D>,
        end: End,
        most_visits: usize,
    ) -> bool {
        let nodes = tree.nodes();
        let (own, share) =
            if end == End::Sending { (0.0, 1.0) } else { (outer(block.max_radius), 0.0) };
        self.queue.resize(most_visits + 3, 0);
        self.quads.resize(most_visits.div_ceil(QUAD), bytemuck::Zeroable::zeroed());
        (self.queue[0], self.len) = (0, 0);
        // Breadth first, so that the tests do not wait for each other, and with no branch on their result.
        let (mut next, mut last) = (0, 1);
        while next < last && last <= most_visits {
            let index = self.queue[next] as usize;
            let node = &nodes[index];
            let reach = share * outer(node.max_radius);
            let is_near = node.bounds.gap_squared(&block.bounds) <= own + reach;
            let children = node.children(index).unwrap_or_default();
            self.queue[last..last + 2].copy_from_slice(&children.map(|child| child as u32));
            last += 2 * usize::from(is_near & !node.is_leaf());
            let (quad, lane) = (&mut self.quads[self.len / QUAD], self.len % QUAD);
            quad.boxes.set(lane, &node.bounds);
            (quad.reach[lane], quad.index[lane]) = (reach, index as u32);
            self.len += usize::from(is_near & node.is_leaf());
            next += 1;
        }
        next == last
    }

    /// Calls `found` with each of the gathered leaves that may be linked with `leaf`, of that block.
    #[inline(always)]
    pub fn each<S: Simd>(&self, simd: S, leaf: &Node<D>, end: End, mut found: impl FnMut(usize)) {
        let own = if end == End::Sending { 0.0 } else { outer(leaf.max_radius) };
        let (quads, per_mask) = (&self.quads[..self.len.div_ceil(QUAD)], Mask::BITS as usize);
        for (quads, first) in quads.chunks(per_mask / QUAD).zip((0..).step_by(per_mask)) {
            let mut near = 0;
            for (at, quad) in quads.iter().enumerate() {
                let reach = f64x4::from_slice(simd, &quad.reach) + own;
                near |= quad.boxes.gaps_squared(simd, &leaf.bounds).simd_le(reach).to_bitmask()
                    << (QUAD * at);
            }
            let in_use = (1u64 << (self.len - first).min(per_mask)) - 1;
            for lane in lanes((near & in_use) as Mask) {
                found(quads[lane / QUAD].index[lane % QUAD] as usize);
            }
        }
    }
}
