//! The nearest site whose disk holds a point, for a leaf of points in one walk.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use fearless_simd::Simd;
use tg_geom::SiteId;
use tg_geom::bounds::{Bounds, max};
use tg_geom::exact::Expansion;
use tg_geom::predicate::{covers, distance_squared, outer};
use tg_geom::tree::{LEAF_SIZE, Leaf, Mask, NO_RADIUS, SiteTree, lanes};

use crate::NO_HOPS;

/// Two rounded squared distances that differ by a larger factor are in their true order.
const SURELY_MORE: f64 = 1.0 + 16.0 * f64::EPSILON;

/// The squared distance of the nearest site so far, and its slot.
type Best = (f64, u32);

pub(super) struct Nearest<'a, const D: usize> {
    disks: &'a SiteTree<D>,
    hops: &'a [u32],
    /// Of the disks that count in each node, the largest radius, and the first site with its slot.
    summaries: Vec<(f64, (u32, u32))>,
}

impl<'a, const D: usize> Nearest<'a, D> {
    /// The disk in a slot counts unless it has [`NO_HOPS`].
    pub fn new(disks: &'a SiteTree<D>, hops: &'a [u32]) -> Self {
        let none = (NO_RADIUS, (u32::MAX, 0));
        let of_slot = |slot: usize| match hops[slot] {
            NO_HOPS => none,
            _ => (disks.radius(slot), (disks.ids()[slot].get(), slot as u32)),
        };
        Self {
            disks,
            hops,
            summaries: disks.summarize(none, of_slot, |a, b| (max(a.0, b.0), a.1.min(b.1))),
        }
    }

    /// The answers for the `wanted` lanes of `points`, which lie in `bounds` and are all covered.
    #[inline(always)]
    pub fn find<S: Simd>(
        &self,
        simd: S,
        points: &Leaf<'_, D>,
        bounds: &Bounds<D>,
        wanted: Mask,
    ) -> [SiteId; LEAF_SIZE] {
        let (mut bests, mut limit) = ([(f64::INFINITY, 0); LEAF_SIZE], f64::INFINITY);
        let middle = std::array::from_fn(|axis| bounds.low[axis].midpoint(bounds.high[axis]));
        let mut walk = self.disks.walk_toward(&middle);
        while let Some((index, node)) = walk.next().filter(|_| wanted != 0) {
            let (radius, (_, first)) = self.summaries[index];
            let gap = node.bounds.gap_squared(bounds);
            if gap > limit || gap > outer(radius) || radius == NO_RADIUS {
                continue;
            }
            if node.is_leaf() {
                let leaf = self.disks.leaf(node);
                for lane in lanes(leaf.near(simd, bounds, limit) & leaf.may_meet(simd, bounds)) {
                    let (disk, slot) = (leaf.site(lane), node.start + lane as u32);
                    let counts = if self.hops[slot as usize] == NO_HOPS { 0 } else { Mask::MAX };
                    for point in lanes(points.covered_by(simd, &disk) & counts) {
                        let best = &mut bests[point % LEAF_SIZE];
                        *best =
                            self.better(&points.site(point).position, &disk.position, slot, *best);
                    }
                }
                limit = lanes(wanted).map(|point| bests[point % LEAF_SIZE].0).fold(0.0, max)
                    * SURELY_MORE;
                continue;
            }
            // On a crowded spot all sites tie, so only an earlier one can win.
            let may_win = |lane: usize| {
                let (point, spot) = (points.site(lane).position, &node.bounds.low);
                covers(spot, radius, &point)
                    && self.better(&point, spot, first, bests[lane]).1 == first
            };
            if node.bounds.low != node.bounds.high || lanes(wanted).any(may_win) {
                walk.open(index);
            }
        }
        bests.map(|(_, slot)| self.disks.ids()[slot as usize])
    }

    /// The better for `point` of `best` and the site in `slot`, which is at `centre`.
    #[inline(always)]
    fn better(&self, point: &[f64; D], centre: &[f64; D], slot: u32, best: Best) -> Best {
        let square = distance_squared(centre, point);
        let mut wins = square * SURELY_MORE < best.0;
        if wins != (square <= best.0 * SURELY_MORE) {
            wins = self.is_nearer(point, slot, best.1);
        }
        select_unpredictable(wins, (square, slot), best)
    }

    /// Whether the site in `slot` is nearer to `point` than that in `other`, or as near and earlier.
    #[cold]
    #[inline(never)]
    fn is_nearer(&self, point: &[f64; D], slot: u32, other: u32) -> bool {
        let [own, others] = [slot, other].map(|slot| self.disks.position(slot as usize));
        let square = |centre: [f64; D]| {
            let offsets = (0..D).map(|axis| Expansion::difference(centre[axis], point[axis]));
            offsets.fold(Expansion::default(), |sum, offset| sum + &offset * &offset)
        };
        let order =
            if own == others { Ordering::Equal } else { (square(own) - square(others)).sign() };
        order.then(self.disks.ids()[slot as usize].cmp(&self.disks.ids()[other as usize])).is_lt()
    }
}
