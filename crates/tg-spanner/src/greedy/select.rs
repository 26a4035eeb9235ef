//! Chooses the links into one site: nearest first, dropping those in the shadow of a kept one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fearless_simd::Simd;
use tg_base::with_kernel;
use tg_geom::bounds::{Bounds, min};
use tg_geom::predicate::outer;
use tg_geom::tree::{NearMisses, Node, SiteTree, Surroundings, lanes};

use super::shadows::{Offset, Shadows};

/// The search of a tree whose sites have distinct positions, with its buffers.
pub(super) struct Selector<'a, const D: usize> {
    tree: &'a SiteTree<D>,
    surroundings: Surroundings,
    /// Unopened nodes, by the bits of their squared gap to the target.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    /// Senders in no shadow so far, with their slots.
    candidates: Vec<(Offset<D>, u32)>,
    /// The distance of the nearest candidate.
    nearest: f64,
    shadows: Shadows<D>,
    kept: Vec<u32>,
    /// The nodes looked at. Each takes O(log n) time.
    pub steps: u64,
    pub misses: NearMisses<D>,
}

impl<'a, const D: usize> Selector<'a, D> {
    pub fn new(tree: &'a SiteTree<D>, stretch: f64) -> Self {
        Self {
            tree,
            // A shadow is at most a half-space, and narrower with little stretch.
            surroundings: Surroundings::new(1.0),
            queue: BinaryHeap::new(),
            candidates: Vec::new(),
            nearest: f64::INFINITY,
            shadows: Shadows::new(stretch),
            kept: Vec::new(),
            steps: 0,
            misses: NearMisses::default(),
        }
    }

    /// Walks the top of the tree once for all the targets in `area`.
    pub fn move_to(&mut self, area: &Bounds<D>) {
        self.steps += self.surroundings.move_to(self.tree, area, f64::INFINITY);
    }

    /// Appends the kept links into `leaf`, between slots.
    pub fn select_leaf(&mut self, leaf: &Node<D>, edges: &mut Vec<(u32, u32)>) {
        self.move_to(&leaf.bounds);
        for to in leaf.start..leaf.end {
            edges.extend(self.senders(to as usize, usize::MAX).iter().map(|&from| (from, to)));
        }
    }

    /// The slots whose links to `slot`, a site in the current area, are kept; at most `most`.
    #[inline(never)]
    pub fn senders(&mut self, slot: usize, most: usize) -> &[u32] {
        self.queue.clear();
        self.candidates.clear();
        self.nearest = f64::INFINITY;
        self.shadows.clear();
        self.kept.clear();
        with_kernel!(simd => self.select(simd, slot, most));
        self.misses.end_walk(self.tree, &self.tree.position(slot));
        &self.kept
    }

    #[inline(always)]
    fn select<S: Simd>(&mut self, simd: S, slot: usize, most: usize) {
        let (target, nodes) = (self.tree.position(slot), self.tree.nodes());
        let mut taken = 0;
        while self.kept.len() < most {
            let nearest = self.nearest * self.nearest;
            let queued = self.queue.peek().map_or(f64::INFINITY, |top| f64::from_bits(top.0.0));
            if let Some(&(gap, index)) = self.surroundings.nodes.get(taken)
                && gap < min(nearest, queued)
            {
                taken += 1;
                self.offer(simd, &target, index);
            } else if queued < nearest
                && let Some(Reverse((_, index))) = self.queue.pop()
            {
                let node = &nodes[index];
                if self.shadows.hide_box(simd, &target, &node.bounds) {
                    continue;
                }
                match node.children(index) {
                    Some(children) => {
                        for child in children {
                            self.offer(simd, &target, child);
                        }
                    }
                    None => self.open_leaf(simd, &target, node),
                }
            } else if !self.keep_nearest() {
                break;
            }
        }
    }

    #[inline(always)]
    fn offer<S: Simd>(&mut self, simd: S, target: &[f64; D], index: usize) {
        self.steps += 1;
        let node = &self.tree.nodes()[index];
        let gap = node.bounds.gap_squared(&Bounds::point(*target));
        if gap <= outer(node.max_radius)
            && self.misses.may_cover(index, node, target)
            && !self.shadows.hide_box(simd, target, &node.bounds)
        {
            self.queue.push(Reverse((gap.to_bits(), index)));
        }
    }

    #[inline(always)]
    fn open_leaf<S: Simd>(&mut self, simd: S, target: &[f64; D], node: &Node<D>) {
        let leaf = self.tree.leaf(node);
        for lane in lanes(leaf.covering(simd, target)) {
            let sender = Offset::new(target, &leaf.site(lane).position);
            if sender.length > 0.0 && !self.shadows.hide(simd, &sender) {
                self.nearest = min(self.nearest, sender.length);
                self.candidates.push((sender, node.start + lane as u32));
            }
        }
    }

    /// Keeps the nearest candidate and drops those in its shadow. False if there is none.
    #[inline(always)]
    fn keep_nearest(&mut self) -> bool {
        let Some(place) = self.candidates.iter().position(|c| c.0.length == self.nearest) else {
            return false;
        };
        let (sender, slot) = self.candidates.swap_remove(place);
        self.kept.push(slot);
        let shadow = self.shadows.cast(&sender);
        // Unlike `retain`, this has no branch on a test that goes either way.
        let mut len = 0;
        for index in 0..self.candidates.len() {
            let candidate = self.candidates[index];
            self.candidates[len] = candidate;
            len += usize::from(!shadow.hides(&candidate.0));
        }
        self.candidates.truncate(len);
        self.nearest =
            self.candidates.iter().fold(f64::INFINITY, |least, c| min(least, c.0.length));
        true
    }
}
