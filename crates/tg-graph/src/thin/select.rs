//! Chooses the links into each site of a leaf. Any order of the senders gives a correct choice, so
//! they are taken a leaf at a time, and only roughly nearest first.

use fearless_simd::Simd;
use tg_base::with_kernel;
use tg_geom::Site;
use tg_geom::bounds::{Bounds, max};
use tg_geom::predicate::outer;
use tg_geom::tree::{Mask, NearMisses, Node, SiteTree, Surroundings};

use super::shadows::{Offsets, Shadows};

/// A node is opened for a whole leaf when its squared diameter is this many times its squared gap. Under
/// huge radii, 4 to 64 halve the time that 1 takes; among a few large ones, more than 16 adds a third.
const LOOKS_LARGE: f64 = 8.0;

pub(super) struct Selector<'a, const D: usize> {
    tree: &'a SiteTree<D>,
    two_way: bool,
    surroundings: Surroundings,
    stack: Vec<usize>,
    shadows: Shadows<D>,
    misses: NearMisses<D>,
    kept: Vec<u32>,
}

impl<'a, const D: usize> Selector<'a, D> {
    pub fn new(tree: &'a SiteTree<D>, two_way: bool) -> Self {
        let (stack, shadows, misses, kept) = Default::default();
        Self {
            tree,
            two_way,
            surroundings: Surroundings::new(LOOKS_LARGE),
            stack,
            shadows,
            misses,
            kept,
        }
    }

    /// The number of links kept for each slot below the nodes at `blocks`, and their senders.
    #[inline(never)]
    pub fn rows(&mut self, blocks: &[usize]) -> (Vec<u32>, Vec<u32>) {
        let (tree, mut degrees) = (self.tree, Vec::new());
        for (_, leaf) in blocks.iter().flat_map(|&block| tree.leaves_below(block)) {
            let longest = if self.two_way { leaf.max_radius } else { f64::INFINITY };
            self.surroundings.move_to(tree, &leaf.bounds, longest);
            with_kernel!(simd => for slot in leaf.slots() {
                let before = self.kept.len();
                self.select(simd, slot);
                self.misses.end_walk(tree, &tree.position(slot));
                degrees.push((self.kept.len() - before) as u32);
            });
        }
        (degrees, self.kept.split_off(0))
    }

    #[inline(always)]
    fn select<S: Simd>(&mut self, simd: S, slot: usize) {
        let (target, nodes) = (self.tree.site(slot), self.tree.nodes());
        let gap = |index: usize| nodes[index].bounds.gap_squared(&Bounds::point(target.position));
        self.shadows.clear();
        for place in 0..self.surroundings.nodes.len() {
            let mut next = Some(self.surroundings.nodes[place].1);
            while let Some(index) = next.take().or_else(|| self.stack.pop()) {
                let node = &nodes[index];
                let range = if self.two_way { target.radius } else { node.max_radius };
                if max(gap(index) - outer(range), range - node.max_radius) > 0.0
                    || self.shadows.hide_box(simd, &target.position, &node.bounds)
                    || !(self.two_way || self.misses.may_cover(index, node, &target.position))
                {
                    continue;
                }
                match node.children(index) {
                    Some([low, high]) => {
                        let is_low_nearer = gap(low) <= gap(high);
                        self.stack.push(if is_low_nearer { high } else { low });
                        next = Some(if is_low_nearer { low } else { high });
                    }
                    None => self.open(simd, slot, &target, node),
                }
            }
        }
    }

    /// Keeps the senders in the leaf `node` that are not hidden, nearest first.
    #[inline(always)]
    fn open<S: Simd>(&mut self, simd: S, slot: usize, target: &Site<D>, node: &Node<D>) {
        let leaf = self.tree.leaf(node);
        let mut senders: Mask = match self.two_way {
            true => leaf.covered_by(simd, target) & !leaf.smaller_than(simd, target.radius),
            false => leaf.covering(simd, &target.position),
        };
        if node.slots().contains(&slot) {
            senders &= !(1 << (slot - node.start as usize));
        }
        if senders == 0 {
            return;
        }
        let mut offsets = Offsets::new(&target.position, &leaf, &node.bounds);
        self.shadows.fall_on(simd, &mut offsets);
        while let Some(lane) = offsets.nearest(senders) {
            self.kept.push(node.start + lane as u32);
            self.shadows.cast(simd, lane, &mut offsets);
            senders &= !(1 << lane);
        }
    }
}
