//! Counts the disks over points, by handing them down a tree of the points, a leaf of disks at a time.
//!
//! A disk that holds a node's whole box is counted there, once. So only the rims of disks reach the leaves.

use fearless_simd::f64x4;
use fearless_simd::prelude::*;
use tg_base::parallel::{self, GRAIN};
use tg_base::with_kernel;
use tg_geom::SiteId;
use tg_geom::bounds::Bounds;
use tg_geom::predicate::{inner, outer};
use tg_geom::tree::{LEAF_SIZE, Leaf, Mask, Node, SiteTree, lanes};

use super::nearest::Nearest;
use crate::NO_HOPS;

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Tally {
    pub count: u32,
    pub nearest: SiteId,
    pub hops: u32,
}

/// The tally of each slot of `points`. The disk in a slot counts unless it has [`NO_HOPS`].
pub(super) fn tally<const D: usize>(
    disks: &SiteTree<D>,
    hops: &[u32],
    points: &SiteTree<D>,
) -> Vec<Tally> {
    let group = |(node, leaf): (u32, &Node<D>)| {
        let hops = &hops[leaf.slots()];
        let rims =
            hops.iter().enumerate().map(|(lane, &hops)| Mask::from(hops != NO_HOPS) << lane).sum();
        Group { node, rims, fewest_hops: hops.iter().copied().fold(NO_HOPS, u32::min) }
    };
    let groups =
        || (0..).zip(disks.nodes()).filter(|(_, node)| node.is_leaf()).map(group).collect();
    let (groups, nearest) = parallel::join(groups, || Nearest::new(disks, hops));
    let mut tallies = bytemuck::zeroed_vec(points.ids().len());
    if !tallies.is_empty() {
        let all = Disks { groups, count: 0, hops: NO_HOPS };
        Descent { disks, hops, points, nearest }.visit(0, &all, &mut Vec::new(), &mut tallies);
    }
    tallies
}

/// Some disks of the leaf at `node`.
#[derive(Clone, Copy, Default)]
struct Group {
    node: u32,
    rims: Mask,
    fewest_hops: u32,
}

/// The disks that matter in one node.
#[derive(Default)]
struct Disks {
    /// Those that may hold some of its box.
    groups: Vec<Group>,
    /// The number of those that hold all of it, and their fewest hops.
    count: u32,
    hops: u32,
}

/// The disks of a leaf that may meet a box, and those that surely hold it.
#[inline(always)]
fn classify<S: Simd, const D: usize>(simd: S, leaf: &Leaf<'_, D>, bounds: &Bounds<D>) -> [Mask; 2] {
    let (mut may_meet, mut surely_hold) = (0, 0);
    for at in [0, 4, 8, 12] {
        let [mut gaps, mut spans] = [f64x4::splat(simd, -0.0); 2];
        for axis in 0..D {
            let along = |lane: usize| leaf.site(at + lane).position[axis];
            let along = f64x4::from_slice(simd, &[along(0), along(1), along(2), along(3)]);
            let (below, above) =
                (f64x4::splat(simd, bounds.low[axis]) - along, along - bounds.high[axis]);
            let (gap, span) = (below.max(above).max(0.0), below.min(above));
            (gaps, spans) = (gaps + gap * gap, spans + span * span);
        }
        let radii = f64x4::from_slice(simd, &leaf.radii()[at..at + 4]);
        may_meet |= (gaps.simd_le(radii * radii * outer(1.0)).to_bitmask() as Mask) << at;
        // The margin of `inner` has room for equality, which a radius of 0 needs.
        surely_hold |= (spans.simd_le(radii * radii * inner(1.0)).to_bitmask() as Mask) << at;
    }
    [may_meet, surely_hold]
}

struct Descent<'a, const D: usize> {
    disks: &'a SiteTree<D>,
    hops: &'a [u32],
    points: &'a SiteTree<D>,
    nearest: Nearest<'a, D>,
}

impl<const D: usize> Descent<'_, D> {
    /// Fills the `tallies` of the node at `index`. `spare` has lists to use again.
    fn visit(&self, index: usize, above: &Disks, spare: &mut Vec<Disks>, tallies: &mut [Tally]) {
        let (nodes, mut own) = (self.points.nodes(), spare.pop().unwrap_or_default());
        with_kernel!(simd => self.narrow(simd, above, &nodes[index].bounds, &mut own));
        match nodes[index].children(index) {
            _ if own.groups.is_empty() && own.count == 0 => {}
            None => with_kernel!(simd => self.finish(simd, &nodes[index], &own, tallies)),
            Some([low, high]) => {
                let (first, second) = tallies.split_at_mut(nodes[low].slots().len());
                if first.len() + second.len() > GRAIN {
                    let other = || self.visit(high, &own, &mut Vec::new(), second);
                    parallel::join(|| self.visit(low, &own, spare, first), other);
                } else {
                    self.visit(low, &own, spare, first);
                    self.visit(high, &own, spare, second);
                }
            }
        }
        spare.push(own);
    }

    /// Whether a group stays is a coin toss, so each is written, and only the length depends on it.
    #[inline(always)]
    fn narrow<S: Simd>(&self, simd: S, above: &Disks, bounds: &Bounds<D>, own: &mut Disks) {
        own.groups.resize(above.groups.len(), Group::default());
        let (mut len, mut count, mut hops) = (0, above.count, above.hops);
        for group in &above.groups {
            let node = &self.disks.nodes()[group.node as usize];
            let [may_meet, surely_hold] = classify(simd, &self.disks.leaf(node), bounds);
            let (whole, rims) = (group.rims & surely_hold, group.rims & !surely_hold & may_meet);
            count += whole.count_ones();
            if group.fewest_hops < hops {
                hops = lanes(whole)
                    .map(|lane| self.hops[node.start as usize + lane])
                    .fold(hops, u32::min);
            }
            own.groups[len] = Group { rims, ..*group };
            len += usize::from(rims != 0);
        }
        own.groups.truncate(len);
        (own.count, own.hops) = (count, hops);
    }

    #[inline(always)]
    fn finish<S: Simd>(&self, simd: S, node: &Node<D>, disks: &Disks, tallies: &mut [Tally]) {
        let points = self.points.leaf(node);
        let (mut counts, mut hops) = ([disks.count; LEAF_SIZE], [disks.hops; LEAF_SIZE]);
        let mut any = if disks.count > 0 { points.all() } else { 0 };
        for group in &disks.groups {
            let senders = &self.disks.nodes()[group.node as usize];
            let (leaf, own_hops) = (self.disks.leaf(senders), &self.hops[senders.slots()]);
            for sender in lanes(group.rims) {
                let covered = points.covered_by(simd, &leaf.site(sender));
                any |= covered;
                for (lane, count) in counts.iter_mut().enumerate() {
                    *count += covered >> lane & 1;
                }
                if group.fewest_hops < disks.hops {
                    for (lane, hops) in hops.iter_mut().enumerate() {
                        *hops =
                            (*hops).min(own_hops[sender] | (covered >> lane & 1).wrapping_sub(1));
                    }
                }
            }
        }
        let nearest = self.nearest.find(simd, &points, &node.bounds, any);
        for (lane, tally) in tallies.iter_mut().enumerate() {
            *tally = Tally { count: counts[lane], nearest: nearest[lane], hops: hops[lane] };
        }
    }
}
