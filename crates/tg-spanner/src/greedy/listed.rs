//! Chooses the links into the sites of a leaf from a list of all their senders, four sites at once.
//!
//! It keeps what [`Selector`](super::select::Selector) would, and is several times quicker where the
//! senders are few enough to list, since no branch depends on a single link.

use std::array::from_fn;

use fearless_simd::f64x4;
use fearless_simd::prelude::*;
use tg_base::with_kernel;
use tg_geom::tree::nearby::{End, Nearby};
use tg_geom::tree::{Mask, Node, SiteTree, lanes};

use super::shadows::{FourOffsets, Shadows};

/// The walk for a block may take this many visits, which finds some thousands of sites.
const MOST_VISITS: usize = 1500;

/// With more senders into a leaf, a search that skips the shadows as a whole is quicker.
const MOST_SENDERS: usize = 1500;

const QUAD: usize = 4;

/// A site, and the lanes of the current leaf that it links to.
#[derive(Clone, Copy, bytemuck::Zeroable)]
struct Sender<const D: usize> {
    position: [f64; D],
    slot: u32,
    lanes: Mask,
}

/// A sender as seen from four targets. Its length is infinite where it has no link, or is in a shadow.
#[derive(Clone, Copy, bytemuck::Zeroable)]
struct Candidate<const D: usize> {
    along: [[f64; QUAD]; D],
    length: [f64; QUAD],
    slot: f64,
}

pub(super) struct Listed<'a, const D: usize> {
    tree: &'a SiteTree<D>,
    shadows: Shadows<D>,
    nearby: Nearby<D>,
    senders: Vec<Sender<D>>,
    picked: Vec<u32>,
    candidates: Vec<Candidate<D>>,
}

impl<'a, const D: usize> Listed<'a, D> {
    pub fn new(tree: &'a SiteTree<D>, stretch: f64) -> Self {
        let room = MOST_SENDERS + tg_geom::tree::LEAF_SIZE;
        let (senders, candidates) = (bytemuck::zeroed_vec(room), bytemuck::zeroed_vec(room));
        Self {
            tree,
            shadows: Shadows::new(stretch),
            nearby: Nearby::default(),
            senders,
            picked: vec![0; room],
            candidates,
        }
    }

    /// Finds the leaves that may send into `block`. False if they are too many.
    pub fn move_to(&mut self, block: &Node<D>) -> bool {
        self.nearby.gather(self.tree, block, End::Sending, MOST_VISITS)
    }

    /// Appends the kept links into `leaf`, of the current block, between slots. False if it has too
    /// many senders.
    #[inline(never)]
    pub fn select(&mut self, leaf: &Node<D>, edges: &mut Vec<(u32, u32)>) -> bool {
        with_kernel!(simd => {
            let count = self.list_senders(simd, leaf);
            if count > MOST_SENDERS {
                return false;
            }
            for first in (0..leaf.slots().len()).step_by(QUAD) {
                self.select_four(simd, leaf, first, count, edges);
            }
            true
        })
    }

    #[inline(always)]
    fn list_senders<S: Simd>(&mut self, simd: S, node: &Node<D>) -> usize {
        let (tree, targets, mut count) = (self.tree, self.tree.leaf(node), 0);
        self.nearby.each(
            simd,
            node,
            End::Sending,
            #[inline(always)]
            |other| {
                let (leaf, start) = (tree.leaf(&tree.nodes()[other]), tree.nodes()[other].start);
                let near =
                    if count <= MOST_SENDERS { leaf.may_meet(simd, &node.bounds) } else { 0 };
                for lane in lanes(near) {
                    let site = leaf.site(lane);
                    let lanes = targets.covered_by(simd, &site)
                        & !(Mask::from(start == node.start) << lane);
                    self.senders[count] =
                        Sender { position: site.position, slot: start + lane as u32, lanes };
                    count += usize::from(lanes != 0);
                }
            },
        );
        count
    }

    /// For the four lanes from `first` on. Each round keeps the nearest candidate of every lane, and
    /// one pass then drops what those hide and finds the next nearest.
    #[inline(always)]
    fn select_four<S: Simd>(
        &mut self,
        simd: S,
        node: &Node<D>,
        first: usize,
        count: usize,
        edges: &mut Vec<(u32, u32)>,
    ) {
        let (leaf, never) = (self.tree.leaf(node), f64x4::splat(simd, f64::INFINITY));
        let targets: [[f64; QUAD]; D] =
            from_fn(|axis| from_fn(|lane| leaf.site(first + lane).position[axis]));
        let mut len = 0;
        for (at, sender) in self.senders[..count].iter().enumerate() {
            self.picked[len] = at as u32;
            len += usize::from(sender.lanes >> first & 0b1111 != 0);
        }
        let mut nearest = Nearest::new(simd);
        for (candidate, &at) in self.candidates.iter_mut().zip(&self.picked[..len]) {
            let sender = &self.senders[at as usize];
            let mut offsets = FourOffsets::new(simd, &targets, &sender.position);
            let is_linked: fearless_simd::mask64x4<S> =
                SimdMask::from_bitmask(simd, u64::from(sender.lanes >> first & 0b1111));
            offsets.length = is_linked.select(offsets.length, never);
            *candidate = Candidate {
                along: offsets.along.map(Into::into),
                length: offsets.length.into(),
                slot: sender.slot.into(),
            };
            nearest.offer(simd, &offsets, candidate.slot);
        }
        while len > 0 {
            let (kept, shadows) = (nearest.slot, self.shadows.cast_four(&nearest.offsets));
            for (lane, slot) in <[f64; QUAD]>::from(kept).into_iter().enumerate() {
                edges.push((slot as i64 as u32, node.start + (first + lane) as u32));
                edges.truncate(edges.len() - usize::from(slot < 0.0));
            }
            nearest = Nearest::new(simd);
            let (candidates, mut left) = (&mut self.candidates[..len], 0);
            for at in 0..len {
                let Candidate { along, length, slot } = candidates[at];
                let mut offsets = FourOffsets {
                    along: from_fn(|axis| f64x4::from_slice(simd, &along[axis])),
                    length: f64x4::from_slice(simd, &length),
                };
                offsets.length =
                    (shadows.hide(&offsets) | kept.simd_eq(slot)).select(never, offsets.length);
                candidates[left] = Candidate { along, length: offsets.length.into(), slot };
                left += usize::from(offsets.length.simd_lt(never).any_true());
                nearest.offer(simd, &offsets, slot);
            }
            len = left;
        }
    }
}

/// The nearest candidate so far in each lane. Its slot is negative where there is none.
struct Nearest<S: Simd, const D: usize> {
    offsets: FourOffsets<S, D>,
    slot: f64x4<S>,
}

impl<S: Simd, const D: usize> Nearest<S, D> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        let offsets = FourOffsets {
            along: [f64x4::splat(simd, 0.0); D],
            length: f64x4::splat(simd, f64::INFINITY),
        };
        Self { offsets, slot: f64x4::splat(simd, -1.0) }
    }

    #[inline(always)]
    fn offer(&mut self, simd: S, offsets: &FourOffsets<S, D>, slot: f64) {
        let is_nearer = offsets.length.simd_lt(self.offsets.length);
        self.offsets.length = self.offsets.length.min(offsets.length);
        self.slot = is_nearer.select(f64x4::splat(simd, slot), self.slot);
        for axis in 0..D {
            self.offsets.along[axis] =
                is_nearer.select(offsets.along[axis], self.offsets.along[axis]);
        }
    }
}
